import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { compareApis } from '../../src/lib/tools/contract/diff/rpcs.js';
import { loadRoutes } from '../support/load-routes.js';
import { sampleRouter } from '../../src/lib/tools/contract/serve/sample-router.js';
import { formatPath } from '../../src/lib/tools/idl/paths.js';
import { compile } from '../../src/lib/tools/idl/index.js';
import { Random } from '../../src/lib/tools/idl/samples/random.js';
import { anyClient, errorsToAsk } from '../support/any-client.js';
import { listen } from '../support/generated.js';
import { bodiesFor } from '../support/random-bodies.js';
import { randomIdl } from '../support/random-idl.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 15);
const EDITS_EACH = 8;

const EDITS: [RegExp, string[]][] = [
  [/\b\d+\b/g, ['0', '1', '3', '9']],
  [/(?<=\$\)? )([<>]=?|[!=]=)/g, ['<', '<=', '>', '>=', '==', '!=']],
  [/\b(required|optional) /g, ['', 'required ', 'optional ']],
  [/\? /g, ['']],
  [/\b(bool|int|string|Zero|T\d) /g, ['$& ? ', 'required $&']],
  [/\|\||&&/g, ['||', '&&']],
  [/validate = "[^"]*"/g, ['note']],
  [/= (true|false|MAX|WORD|\S+\.[BC]) /g, ['']],
  [/^.*\n/gm, ['']],
  [/\b(No)?Zero\b/g, ['Zero', 'NoZero']],
  [/\b(Empty|Named|T\d)\b/g, ['Empty', 'T0', 'T1']],
  [/int8|uint16/g, ['int8', 'uint8', 'int64']],
  [/(im|ex)plicit/g, ['implicit', 'explicit']],
  [/(?<=plicit")(,"nulls":"strict")?/g, ['', ',"nulls":"strict"']],
  [/\b(nullable|optional) /g, ['', 'nullable ', 'optional ']],
  [/\b(list|set) /g, ['list ', 'set ']],
  [
    /\b(string|date|datetime|Stage|Code|ShortCode) /g,
    ['string ', 'date ', 'Stage ', 'Code ', 'Either '],
  ],
  [/\b(int|Step|Limit) /g, ['int ', 'Step ', 'Limit ']],
  [/\b(Cat|Span|Open|Pet|Either|Tree) /g, ['Cat ', 'Open ', 'Pet ', 'Either ']],
  [/"(cat|kitten|done|kind)"|\bextra\b|\btag\b/g, ['"other"', 'note']],
];

const EXCHANGE_EDITS: [RegExp, string[]][] = [
  [/(?<=auth = )[^,)\n]+/g, ['none ', 'Key ', 'Token ', '$& ? ', 'Key | $&', 'Key & $&']],
  [/"(Token |s-|X-Api-Key|api_key|basic)"/g, ['"other"', '"bearer"']],
  [/\b(20[0-4]|30[34])\b/g, ['200', '201', '202']],
  [/\| (204|304) /g, ['']],
  [/(?<=status = )([45]\d\d|"\w+")/g, ['404', '418', '503', '"4XX"', '"default"']],
  [/\b(Plain|Problem)\d\b(?= [,\])])/g, ['', 'Denied']],
  [/"urn:\w+"/g, ['"urn:other"']],
  [/\b(response_header|style|media) = "[^"]*"/g, ['note']],
  [/"X-(One|Many|Flags)"/g, ['"X-Other"', '"x-one"']],
  [/"(comma|space|pipe|brackets)"/g, ['"comma"', '"pipe"', '"brackets"']],
  [/(?<=media = )"[^"]*"/g, ['"*/*"', '"text/*"', '"image/gif"', '"text/plain"']],
  [/\bbody\b/g, ['note']],
  [/900000/g, ['1', '1000000']],
  [/(?<=\) )(S\d+|T\d|file|string)\b/g, ['', 'T0', 'string', 'file']],
  [/(?<=\( )(S\d+|T\d|file|string)\b/g, ['', 'T0', 'string', 'file']],
  [/^.*(response_header|style|body).*\n/gm, ['']],
  [/(\brequired |\? )(?=.*(response_header|body|cover))/g, ['']],
];

function edited(sources, random, edits = EDITS) {
  const [pattern, replacements] = random.pick(edits);
  const places = sources.flatMap((source) =>
    [...source.text.matchAll(pattern)].map((match) => ({ source, match })),
  );
  if (places.length === 0) return sources;
  const { source, match } = random.pick(places);
  const before = source.text.slice(0, match.index);
  const after = source.text.slice(match.index + match[0].length);
  const text = before + random.pick(replacements).replace('$&', () => match[0]) + after;
  return sources.map((each) => (each === source ? { ...source, text } : each));
}

test('after changes that are all safe, the new server accepts what the old one did', async () => {
  let safeEdits = 0;
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const sources = randomIdl(seed, { onlyJson: true });
    const random = new Random(`edits ${seed}`);
    for (let edit = 0; edit < EDITS_EACH; edit++) {
      const versions = [compile(sources).api, compile(edited(sources, random)).api];
      if (!versions[1]) continue;
      for (const [old, now] of [versions, versions.toReversed()]) {
        const changes = compareApis(old, now);
        if (changes.some(({ level, sides }) => level !== 'safe' && sides.join() !== 'response')) {
          continue;
        }
        if (changes.length > 0) safeEdits++;
        await expectStillAccepted(old, now, `seed ${seed}, edit ${edit}`);
      }
    }
  }
  expect(safeEdits).toBeGreaterThan(PROGRAMS);
}, 600_000);

test('after changes that are all safe, the old client works with the new server', async () => {
  const programs = Math.ceil(PROGRAMS / 2);
  let safeEdits = 0;
  for (let seed = 0; seed < programs; seed++) {
    const sources = randomIdl(seed);
    const random = new Random(`edits ${seed}`);
    const original = withBothSides(compile(sources).api);
    for (let edit = 0; edit < EDITS_EACH; edit++) {
      const changed = edited(sources, random, EXCHANGE_EDITS);
      const { api } = compile(changed);
      if (!api || isDeepStrictEqual(changed, sources)) continue;
      const versions = [original, withBothSides(api)];
      for (const [old, now] of [versions, versions.toReversed()]) {
        const changes = compareApis(old.api, now.api);
        if (changes.some(({ level }) => level !== 'safe')) continue;
        if (changes.length > 0) safeEdits++;
        await expectStillUnderstood(old, now, `seed ${seed}, edit ${edit}`);
      }
    }
  }
  expect(safeEdits).toBeGreaterThan(programs);
}, 600_000);

/** An API with its client and its sample server, each built when it is first needed. */
function withBothSides(api) {
  let client;
  let url;
  return {
    api,
    client: () => (client ??= anyClient(api)),
    url: () => (url ??= sampleRouter(api, 0).then(({ router }) => listen(router))),
  };
}

/** With any of its credentials, the old client gets through and reads each success and error. */
async function expectStillUnderstood(old, now, label) {
  const [call, url] = await Promise.all([old.client(), now.url()]);
  const routeOf = ({ method, segments }) => method + formatPath(segments, true);
  for (const rpc of old.api.rpcs.filter(({ service, stream }) => service && !stream)) {
    const why = `${label}: ${rpc.fullName}`;
    const successor = now.api.rpcs.find((each) => routeOf(each) === routeOf(rpc));
    const { alternatives = [], isOptional = true } = rpc.auth ?? {};
    for (const schemes of [...alternatives, ...(isOptional ? [[]] : [])]) {
      for (const { status } of successor.responses) {
        const { error } = await call(url, rpc, { schemes, prefer: `code=${status}` });
        expect(error, why).toBeUndefined();
      }
    }
    for (const { prefer } of errorsToAsk(successor)) {
      const { error } = await call(url, rpc, { prefer });
      expect(
        rpc.errors.map(({ name }) => name),
        `${why} ${prefer}`,
      ).toContain(error.name);
    }
  }
}

async function expectStillAccepted(old, now, label) {
  const servers = await Promise.all([old, now].map(loadRoutes));
  for (const rpc of old.rpcs.filter(({ request }) => request)) {
    const [before, after] = servers.map((routes) => routes.find(({ path }) => path === rpc.path));
    for (const text of fc.sample(bodiesFor(old, rpc), { seed: 1, numRuns: 60 })) {
      const request = { body: { kind: 'json', text } };
      if (before.decode(request).errors) continue;
      expect(after.decode(request).errors, `${label}: ${rpc.name} ${text}`).toBeUndefined();
    }
  }
}
