// The part of a random program that is about HTTP: schemes, errors and services.
import type { Random } from '../../src/lib/tools/idl/samples/random.js';
import { block, words } from './random-layout.js';

/** Each with the place of its credential, since `&` cannot join two that share one. */
const SCHEMES = [
  ['Token', 'authorization', 'scheme="bearer", format="JWT"'],
  ['Login', 'authorization', 'scheme="basic"'],
  ['OAuth', 'authorization', 'scheme="oauth2", token_url="/token", scopes="read write"'],
  ['OpenId', 'authorization', 'scheme="openid", url="/discovery"'],
  ['Prefixed', 'authorization', 'header="Authorization", prefix="Token "'],
  ['Key', 'header', 'header="X-Api-Key"'],
  ['in.query', 'query', 'query="api_key", deprecated'],
  ['toString', 'cookie', 'cookie="session", prefix="s-"'],
];
const SCALARS = ['bool', 'int', 'float', 'string', 'bytes', 'Zero', 'NoZero'];
const FILE_TYPES = ['image/png', 'image/*', 'application/pdf, text/csv', '*/*'];
const TEXT_TYPES = ['text/plain', 'text/csv, text/markdown', 'text/*'];
const RPC_NAMES = ['List', 'Get', 'Delete', 'toString', 'Send.all'];

/** What it takes from the rest of the program. */
interface Parts {
  /** The names of its structs and oneofs. */
  composites: string[];
  /** The tokens of a field of any type, with these annotations too. */
  field(name: string, ...annotations: string[]): string[];
}

export class Exchange {
  readonly #random: Random;
  readonly #parts: Parts;
  readonly #schemes: string[][];
  readonly #errors: string[] = [];
  readonly #declarations: string[][] = [];

  constructor(random: Random, parts: Parts) {
    this.#random = random;
    this.#parts = parts;
    this.#schemes = this.#chance(85) ? SCHEMES.filter(() => this.#chance(50)) : [];
  }

  /** What an rpc outside the services must say to be public. */
  get publicSettings() {
    return this.#schemes.length > 0 ? ['auth=none'] : [];
  }

  declarations() {
    for (const [name, , settings] of this.#schemes) this.#declare(`auth ${name} (${settings})`);
    this.#declareErrors();
    for (const name of ['Shop', 'back.office'].slice(0, this.#random.int(1, 2))) {
      this.#declareService(name);
    }
    return this.#declarations;
  }

  #chance(percent: number) {
    return this.#random.int(1, 100) <= percent;
  }

  #declare(head: string, members?: string[][]) {
    this.#declarations.push([...words(head), ...(members ? block(members) : [])]);
  }

  #struct(fields: string[][]) {
    const name = `S${this.#declarations.length}`;
    this.#declare(`type ${name}`, fields);
    return name;
  }

  #declareErrors() {
    // Problems may share a status, but each plain error has its own.
    const plain = ['400', '404', '409', '422', '500', '"4XX"', '"5XX"', '"default"'];
    for (const [index, status] of plain.entries()) {
      if (this.#chance(35)) this.#declareError(`Plain${index}`, status, false);
      if (this.#chance(30)) this.#declareError(`Problem${index}`, this.#random.pick(plain), true);
    }
    this.#declareError('Denied', this.#random.pick(['401', '403']), this.#chance(50));
  }

  #declareError(name: string, status: string, isProblem: boolean) {
    this.#errors.push(name);
    if (isProblem) {
      const more = this.#random.pick(['', '', `, type="urn:${name}"`, ', title="A title"']);
      const fields = ['first', 'toString', 'data'].filter(() => this.#chance(40));
      const members = [...fields.map((field) => this.#parts.field(field)), ...this.#headers(0)];
      return this.#declare(`error ${name} (status=${status}${more})`, members);
    }
    const [type, media] = this.#random.pick([
      () => [''],
      () => ['string', 'text/plain'],
      () => [this.#composite(), this.#random.pick(['', 'application/vnd.error+json'])],
      () => [this.#withHeaders()],
      () => [this.#bare()],
    ])();
    this.#declare(`error ${name} ${type} (status=${status}${media ? `, media="${media}"` : ''})`);
  }

  #declareService(name: string) {
    const prefix = `/${name}${this.#random.pick(['', '/v1', '/'])}`;
    const settings = [
      `path="${prefix}"`,
      this.#schemes.length > 0 && `auth=${this.#auth()}`,
      this.#chance(40) && `errors=${this.#errorList()}`,
      this.#chance(30) && `invalid=${this.#random.pick(this.#errors)}`,
      this.#schemes.length > 0 && this.#chance(40) && 'unauthorized=Denied',
      this.#chance(10) && 'deprecated',
    ];
    const names = RPC_NAMES.filter((_name, index) => index === 0 || this.#chance(70));
    const rpcs = names.map((rpc, index) => this.#rpc(rpc, `/r${index}`, name));
    this.#declare(`service ${name} (${settings.filter(Boolean).join(', ')})`, rpcs);
  }

  #auth() {
    const random = this.#random;
    if (this.#chance(15)) return 'none';
    const alternatives = Array.from({ length: random.pick([1, 1, 2]) }, () => {
      const [first, second] = [random.pick(this.#schemes), random.pick(this.#schemes)];
      return first[1] !== second[1] && this.#chance(40) ? `${first[0]} & ${second[0]}` : first[0];
    });
    return [...new Set(alternatives)].join(' | ') + (this.#chance(25) ? '?' : '');
  }

  #errorList() {
    return `[${this.#errors.filter(() => this.#chance(40)).join(', ')}]`;
  }

  #rpc(name: string, path: string, service: string) {
    const request = this.#request();
    const response = this.#response(request);
    const auth = this.#schemes.length > 0 && this.#chance(40) && this.#auth();
    const hasBody = request.method !== 'GET' && request.type !== '';
    const settings = [
      `method="${request.method}"`,
      `path="${path}${request.path ?? ''}"`,
      ...(request.settings ?? []),
      ...(response.settings ?? []),
      auth && `auth=${auth}`,
      auth && auth !== 'none' && this.#chance(40) && 'scopes="read admin"',
      this.#chance(50) && `errors=${this.#errorList()}`,
      hasBody && this.#chance(20) && 'max_bytes=900000',
      this.#chance(10) && `operation_id="${name} of ${service}"`,
    ];
    const head = `rpc ${name}(${request.type}) ${response.type}`;
    return [...words(head), ...block(settings.filter(Boolean).map(words))];
  }

  #request() {
    const random = this.#random;
    const method = random.pick(['POST', 'PUT', 'PATCH']);
    const wholeMethod = random.pick([method, method, 'DELETE']);
    const inPath = (more: string[][], rest: object) => {
      const [path, ...fields] = this.#path();
      return { type: this.#struct([...fields.map(words), ...more]), path, ...rest };
    };
    return random.pick([
      () => ({ type: '', method: random.pick(['GET', 'POST']) }),
      () => ({ type: this.#composite(), method }),
      () => ({ type: this.#bare(), method: wholeMethod }),
      () => ({ type: 'file', method, settings: [`media="${random.pick(FILE_TYPES)}"`] }),
      () => ({ type: 'string', method, settings: [`media="${random.pick(TEXT_TYPES)}"`] }),
      () => inPath([this.#wholeBody(), ...this.#styled(30)], { method: wholeMethod }),
      () => inPath([this.#wholeBody(), ...this.#styled(30)], { method: wholeMethod }),
      () => inPath(this.#styled(70), { method: 'GET' }),
      () => inPath(this.#styled(70), { method, settings: ['contentType="form"'] }),
      () => inPath([...this.#files(), ...this.#styled(30)], { method }),
    ])();
  }

  /** The end of a path, and the fields that it binds. */
  #path() {
    return this.#random.pick([
      [''],
      ['/{id}', 'int id'],
      ['/{day}/{stage}', 'required date day', 'required Limit stage'],
      ['/{id}:cancel', 'required int id'],
      ['/{stem}.{ending}', 'string stem', 'required string ending'],
      ['/v{major}-{kind}.json/raw', 'int major', 'NoZero kind (enum_as_string)'],
      ['/{ids}', `list<int> ids (style="${this.#random.pick(['comma', 'pipe'])}")`],
    ]);
  }

  #styled(percent: number) {
    const random = this.#random;
    const style = () => `style="${random.pick(['comma', 'space', 'pipe'])}"`;
    const fields = [
      `list<${random.pick(SCALARS)}> joined (${style()})`,
      `list<${random.pick(['int', 'string'])}> marked (style="brackets")`,
      `${random.pick(['map<string, int>', 'Pair<string, bool>?'])} filter (style="brackets")`,
      `list<int> flags (header="X-Flags", ${style()})`,
      `list<string> crumbs (cookie="crumbs", ${style()})`,
      `${this.#marked(random.pick(SCALARS))} force`,
      `${this.#marked(random.pick(['datetime', 'Stage', 'Code', 'Either', 'Pet', 'Limit']))} since`,
      `${random.pick(['set<date>', 'list<Limit>', 'Codes'])} days`,
    ];
    return fields.filter(() => this.#chance(percent)).map(words);
  }

  #files() {
    const media = () => (this.#chance(50) ? `(media="${this.#random.pick(FILE_TYPES)}")` : '');
    const pages = this.#chance(50) ? [`list<file> pages ${media()}`] : [];
    return [`${this.#marked('file')} cover ${media()}`, ...pages].map(words);
  }

  #wholeBody() {
    const random = this.#random;
    return random.pick([
      () => this.#parts.field('content', 'body'),
      () => this.#parts.field('content', 'body'),
      () => words(`${this.#marked('string')} content (body, media="${random.pick(TEXT_TYPES)}")`),
      () => words(`${this.#marked('file')} content (body, media="${random.pick(FILE_TYPES)}")`),
    ])();
  }

  #response(request) {
    const random = this.#random;
    const withBody = () =>
      random.pick([
        () => this.#composite(),
        () => this.#bare(),
        () => this.#withHeaders(),
        () => this.#struct([this.#wholeBody(), ...this.#headers(0)]),
        () => 'file',
      ])();
    // The request has the first claim to the rpc's `media`.
    const isMediaFree = request.type === '' || request.method === 'GET';
    const raw = (type: string, types: string[]) =>
      isMediaFree ? { type, settings: [`media="${random.pick(types)}"`] } : { type };
    return random.pick([
      () => ({ type: '', settings: this.#chance(50) ? ['status=202'] : [] }),
      () => ({ type: withBody() }),
      () => ({ type: withBody(), settings: ['status=201'] }),
      () => ({ type: `${random.pick(['', '201', '303'])} ${this.#struct(this.#headers(1))}` }),
      () => ({ type: `200 ${withBody()} | 201 ${withBody()}` }),
      () => ({ type: `${withBody()} | ${random.pick(['204', '304'])}` }),
      () => ({ type: `stream<${this.#composite()}>` }),
      () => (this.#chance(50) ? raw('file', FILE_TYPES) : raw('string', TEXT_TYPES)),
    ])();
  }

  #headers(least: number) {
    const random = this.#random;
    const headers = [
      `${this.#marked(random.pick(SCALARS))} one (response_header="X-One")`,
      `list<${random.pick(SCALARS)}> many (response_header="X-Many"${random.pick(['', ', style="pipe"'])})`,
      `${random.pick(['datetime', 'date', 'Step'])}? seen (response_header="X-Seen")`,
      'string? tag (response_header="ETag")',
      'list<string> cookies (response_header="Set-Cookie")',
    ];
    return headers.filter((_header, index) => index < least || this.#chance(35)).map(words);
  }

  #withHeaders() {
    return this.#struct([this.#parts.field('first'), ...this.#headers(1)]);
  }

  #composite() {
    return this.#random.pick(this.#parts.composites);
  }

  /** A type that is no struct or oneof. */
  #bare() {
    const leaf = this.#random.pick([
      ...SCALARS,
      this.#composite(),
      'Pet',
      'Either',
      'Code',
      'datetime',
    ]);
    const shapes = ['list<%>', 'map<string, %?>', ...(SCALARS.includes(leaf) ? ['%', '%?'] : [])];
    if (leaf === 'Pet' || leaf === 'Either') shapes.push('%');
    return this.#random.pick(shapes).replace('%', leaf);
  }

  #marked(type: string) {
    return this.#random.pick([type, `${type}?`, `required ${type}`]);
  }
}
