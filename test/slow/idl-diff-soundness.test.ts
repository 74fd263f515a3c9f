import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareApis } from '../../src/lib/tools/contract/diff/rpcs.js';
import { loadRoutes } from '../../src/lib/tools/contract/serve/load-routes.js';
import { compile } from '../../src/lib/tools/idl/index.js';
import { Random } from '../../src/lib/tools/idl/samples/random.js';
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
];

function edited(sources, random) {
  const [pattern, replacements] = random.pick(EDITS);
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
    const sources = randomIdl(seed);
    const random = new Random(`edits ${seed}`);
    for (let edit = 0; edit < EDITS_EACH; edit++) {
      const versions = [compile(sources).api, compile(edited(sources, random)).api];
      if (!versions[1]) continue;
      for (const [old, now] of [versions, versions.toReversed()]) {
        const changes = compareApis(old, now);
        if (changes.some(({ level, sides }) => level !== 'safe' && sides.join() !== 'response'))
          continue;
        if (changes.length > 0) safeEdits++;
        await expectStillAccepted(old, now, `seed ${seed}, edit ${edit}`);
      }
    }
  }
  expect(safeEdits).toBeGreaterThan(PROGRAMS);
}, 600_000);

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
