import { expect, test } from 'vitest';
import { load } from '../../../../../src/lib/runtime/conf/load/load.js';
import { valuesOf } from '../../../../support/conf.js';
import { scratch } from '../../../../support/scratch.js';
import { IMPORT_CASES, PLATFORM_CASES, PROFILE_CASES, VALUE_CASES } from './spring-boot-cases.js';

/** Makes each document set `from` to its own name. */
function withNames(files) {
  const named = Object.entries(files).map(([name, text]) => {
    const documents = text
      .split('\n---\n')
      .map((document, index) => `${document}\nfrom: ${name}${index ? `#${index}` : ''}\n`);
    return [`config/${name}.yaml`, documents.join('---\n')];
  });
  return Object.fromEntries(named);
}

const firstCode = (error) => ({ error: error.diagnostics[0].code });

test.each([...PLATFORM_CASES, ...PROFILE_CASES, ...IMPORT_CASES])('$name', async (row) => {
  const { files, env = {}, active, argv = [], profiles = '', order, error } = row;
  const chosen = active ? [`-Dspring.profiles.active=${active}`] : [];
  const result = await load({
    cwd: scratch(withNames(files)).dir,
    env,
    argv: [...argv, ...chosen],
  }).then(
    (loaded) => ({
      profiles: loaded.profiles.join(),
      order: loaded.store.tree.root
        .find(['from'])
        .history.map(({ text }) => text)
        .join(' '),
    }),
    firstCode,
  );
  expect(result).toEqual(error ? { error } : { profiles, order });
});

test.each(VALUE_CASES)('$name', async ({ files, argv = [], values, error }) => {
  const result = await valuesOf(files, { argv }).catch(firstCode);
  delete result['spring.config.import'];
  expect(result).toEqual(error ? { error } : values);
});
