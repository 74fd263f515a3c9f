// An operation's responses as its outcomes and its errors.
import { statusTitle } from '../../../base/status-titles.js';
import { HTTP_TOKEN } from '../../idl/check/field-names.js';
import type { Node } from '../document/node.js';
import type { Content, Operation, Parameter, Response } from '../document/operations.js';
import { quoted, Unimportable } from '../findings.js';
import {
  declare,
  isDeclaration,
  type Declaration,
  type Outcome,
  type TypeRef,
} from '../output/draft.js';
import { fieldName, Names, typeName } from '../output/names.js';
import type { Context, Site } from '../types/context.js';
import { fieldOf } from '../types/fields.js';
import { bodyUse, chooseMedia, type Media } from './media.js';
import { textField } from './parameters.js';

const WITHOUT_BODY = ['204', '205', '304'];
const SUCCESS = /^[23](\d\d|XX)$/;
const FAILURE = /^([45](\d\d|XX)|default)$/;
const TRANSPORT_HEADERS =
  /^(content-type|content-length|connection|keep-alive|trailer|transfer-encoding|upgrade)$/i;
const RANGE_NAMES = new Map(
  Object.entries({ '4XX': 'ClientError', '5XX': 'ServerError', default: 'UnexpectedError' }),
);
const NOTES = new Set(['description', 'summary', 'example', 'examples']);

interface Payload {
  readonly type: TypeRef | undefined;
  readonly isNullable?: boolean;
  /** For the `media` of the rpc or the error. */
  readonly media?: string | undefined;
}

export interface Answers {
  readonly outcomes: Outcome[];
  readonly errors: Declaration[];
  readonly media: string | undefined;
}

export class ResponseConverter {
  readonly #context: Context;
  /** Responses that differ only in their notes are one error. */
  readonly #errors = new Map<string, Declaration>();
  readonly #descriptions = new Map<Declaration, Set<string | undefined>>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** `mayUseMedia` says whether the rpc's `media` is free for a response. */
  convert(
    operation: Operation,
    responses: readonly Response[],
    mayUseMedia: boolean,
    site: Site,
  ): Answers {
    const context = this.#context;
    const isHead = operation.method === 'HEAD';
    const successes = this.#successes(operation, responses, site);
    for (const { status, entry } of responses.filter(
      (each) => !SUCCESS.test(each.status) && !FAILURE.test(each.status),
    )) {
      context.lose(
        site,
        entry,
        `the IDL does not support the status ${quoted(status)}, so this response is left out`,
      );
    }
    const isAlone = successes.filter(({ contents }) => contents.length > 0).length <= 1;
    let media: string | undefined;
    const outcomes = successes.map((response): Outcome => {
      const status = Number(response.status);
      const at = {
        ...site,
        name: isAlone && successes[0] === response ? site.name : `${site.name}${status}`,
      };
      const chosen = isHead ? undefined : this.#successMedia(response, successes.length === 1, at);
      if (chosen?.kind === 'events') {
        return { status, ...this.#events(response, chosen, at), isStream: true };
      }
      const payload = this.#payload(response, chosen, mayUseMedia && isAlone, at);
      media ??= payload.media;
      return { status, ...payload };
    });
    const failures = responses.filter(({ status }) => FAILURE.test(status));
    return {
      outcomes,
      media,
      errors: failures.flatMap((response) => this.#error(response, site) ?? []),
    };
  }

  #successes({ node }: Operation, responses: readonly Response[], site: Site): Response[] {
    const context = this.#context;
    const listed = responses.filter(({ status }) => SUCCESS.test(status));
    const successes = listed.flatMap((response) => {
      const status = response.status.replace('XX', '00');
      if (status === response.status) return response;
      const isTaken = listed.some((other) => other.status === status);
      context.lose(
        site,
        response.entry,
        `the IDL does not support a range of success statuses, so ${response.status} ${isTaken ? 'is left out' : `becomes ${status}`}`,
      );
      return isTaken ? [] : { ...response, status };
    });
    if (successes.length > 0) return successes;

    const upgrade = responses.find(({ status }) => status === '101');
    if (upgrade) {
      throw new Unimportable(
        upgrade.entry,
        'the IDL does not support switching protocols (status 101)',
      );
    }
    const fallback = responses.find(({ status }) => status === 'default');
    context.lose(
      site,
      fallback?.entry ?? node,
      'the operation has no success response, so a 200 is added',
    );
    return [{ ...(fallback ?? { node, entry: node, headers: [], contents: [] }), status: '200' }];
  }

  #successMedia({ contents, status }: Response, isOnly: boolean, site: Site): Media | undefined {
    const context = this.#context;
    const [first] = contents;
    if (first && WITHOUT_BODY.includes(status)) {
      return context.findings.warn(
        first.node,
        `a ${status} response has no body, so its content is left out`,
      );
    }
    const media = chooseMedia(context, contents, site);
    if (media?.kind !== 'events' || (isOnly && status === '200')) return media;
    context.lose(
      site,
      media.content.node,
      'the IDL supports an event stream only as the single success response, with status 200, so this one is imported as a raw body',
    );
    return { ...media, kind: 'file' };
  }

  #events({ headers }: Response, { schema }: Media, site: Site): Payload {
    const context = this.#context;
    for (const { node } of this.#headers(headers, undefined, site)) {
      context.lose(
        site,
        node,
        'the IDL does not support response headers on an event stream, so this header is left out',
      );
    }
    const at = { ...site, name: site.name.replace(/Response$/, 'Event') };
    const use = context.use(schema, at);
    return { type: context.plain(use, at), isNullable: use.isNullable ?? false };
  }

  #headers(headers: readonly Parameter[], media: Media | undefined, site: Site): Parameter[] {
    const names = new Names();
    const isFileName = (name: string): boolean =>
      this.#context.document.isOwn && media?.kind === 'file' && name === 'Content-Disposition';
    return headers.filter(({ name, node }) => {
      if (TRANSPORT_HEADERS.test(name) || isFileName(name)) return false;
      if (HTTP_TOKEN.test(name) && names.take(name) === name) return true;
      this.#context.lose(
        site,
        node,
        `the header ${quoted(name)} has an invalid or repeated name, so it is left out`,
      );
      return false;
    });
  }

  /** Headers and a media type that has no other place need a struct around the body. */
  #payload(
    response: Response,
    media: Media | undefined,
    mayUseMedia: boolean,
    site: Site,
  ): Payload {
    const context = this.#context;
    const headers = this.#headers(response.headers, media, site);
    const types = media?.types === '*/*' && media.kind === 'file' ? undefined : media?.types;
    if (headers.length === 0 && (mayUseMedia || types === undefined)) {
      const use = media && bodyUse(context, media, site);
      // `any` holds null by itself.
      return {
        type: use && context.plain(use, site),
        isNullable: (use?.isNullable && use.type !== 'any') ?? false,
        media: types,
      };
    }

    const struct = declare(site.owner, response.node, {
      keyword: 'type',
      name: site.name,
      otherName: `${site.name}WithHeaders`,
    });
    const inside = { ...site, owner: struct };
    const names = new Names(media ? ['body'] : []);
    struct.members = headers.map((header) => {
      const name = names.take(fieldName(header.name));
      return textField(
        context,
        { ...header, in: 'response' },
        name,
        { response_header: header.name },
        inside,
      );
    });
    if (media) {
      const use = bodyUse(context, media, { ...inside, name: `${site.name}Body` });
      const parts = {
        node: media.content.node,
        name: 'body',
        schema: context.schemas.of([]),
        use,
        isRequired: true,
      };
      struct.members.unshift({
        ...fieldOf(context, { ...parts, annotations: { body: true, media: types } }),
        doc: undefined,
      });
    }
    return { type: struct };
  }

  #error(written: Response, site: Site): Declaration | undefined {
    const response = this.#context.document.isOwn ? withoutOwnProblem(written) : written;
    if (!response) return undefined;
    const { status, node, headers, contents } = response;
    const bodies = contents.map(({ writtenType, schema }) => [
      writtenType,
      schema && signatureOf(schema),
    ]);
    const key = JSON.stringify([
      status,
      bodies,
      headers.map((header) => [header.name, signatureOf(header.node)]),
    ]);
    const error = this.#errors.get(key) ?? this.#declareError(response, site);
    this.#errors.set(key, error);
    site.owner.uses.add(error);

    // One operation's description would be wrong for the others.
    const descriptions = (this.#descriptions.get(error) ?? new Set()).add(node.text('description'));
    this.#descriptions.set(error, descriptions);
    if (descriptions.size > 1) error.doc = undefined;
    return error;
  }

  #declareError(response: Response, site: Site): Declaration {
    const context = this.#context;
    const { status, node, entry } = response;
    const isNamed = node !== entry && !/^\d/.test(node.place.key) && node.place.key !== '';
    const title = RANGE_NAMES.get(status) ?? statusTitle(Number(status));
    const name = typeName(isNamed ? node.place.key : title, 'Error');
    const error = declare(site.owner, node, {
      keyword: 'error',
      name,
      doc: node.text('description'),
    });
    const inside = { ...site, owner: error, name: `${name}Body` };
    let media = chooseMedia(context, response.contents, inside);
    if (media?.kind === 'file' || media?.kind === 'events') {
      context.lose(
        inside,
        media.content.node,
        'the IDL does not support a file or a stream as the body of an error, so this body is read as text',
      );
      media = {
        ...media,
        kind: 'text',
        schema: context.schemas.of([]),
        types: media.types ?? '*/*',
      };
    }
    const payload = this.#payload(
      response,
      media,
      true,
      response.headers.length > 0 ? { ...inside, name: `${name}Response` } : inside,
    );
    error.base = payload.type;
    error.isBaseNullable = payload.isNullable ?? false;
    error.annotations = { status: Number(status) || status, media: payload.media };
    const stem =
      isDeclaration(payload.type) && payload.type.isNamed
        ? payload.type.name
        : site.name.replace(/Response$/, '');
    error.otherName = typeName(
      isNamed ? `${name} ${Number(status) || 'Error'}` : `${stem} ${name}`,
      'Error',
    );
    return error;
  }
}

/** The text of a node without its notes. Under `properties`, a key is a name and never a note. */
function signatureOf(node: Node): unknown {
  if (!node.members) return node.list?.map(signatureOf) ?? node.scalar;
  const isNote = (key: string): boolean => NOTES.has(key) && node.place.key !== 'properties';
  const members = [...node.members].filter(([key]) => !isNote(key));
  return [
    node.has('$ref') && node.place.file.path,
    ...members.map(([key, value]) => [key, signatureOf(value)]),
  ];
}

/** A document of ours also lists the problems that every server sends by itself. */
function withoutOwnProblem(response: Response): Response | undefined {
  const isOwn = ({ schema }: Content): boolean =>
    schema?.text('$ref') === '#/components/schemas/Problem';
  const contents = response.contents.filter((content) => !isOwn(content));
  return contents.length === 0 && response.contents.length > 0
    ? undefined
    : { ...response, contents };
}
