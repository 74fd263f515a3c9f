import fs from 'node:fs';

/** oclif uses these to find commands, plugins and rc files by pattern, and to check its engines field. */
const UNUSED = /^(tinyglobby|minimatch|lilconfig|semver|cli-spinners)$/;
/** It makes a spinner at each start on a terminal, though we never show one. */
const STAND_INS = {
  'cli-spinners': 'module.exports = { line: { frames: [] }, dots2: { frames: [] } };',
};
const IN_OCLIF = /@oclif[\\/]core[\\/]/;
const SORT = 'a.id.localeCompare(b.id)';

/** An esbuild plugin that takes out of oclif what slows every start and serves none of our commands. */
export const trimOclif = {
  name: 'trim-oclif',
  setup(bundler) {
    bundler.onResolve({ filter: UNUSED }, ({ path, importer }) =>
      IN_OCLIF.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, ({ path }) => ({
      contents: STAND_INS[path] ?? '',
    }));

    // The first `localeCompare` loads the collation tables.
    bundler.onLoad({ filter: /@oclif.core.lib.config.plugin\.js$/ }, ({ path }) => {
      const code = fs.readFileSync(path, 'utf8');
      if (!code.includes(SORT)) throw new Error(`oclif no longer sorts with ${SORT}`);
      return { contents: code.replace(SORT, '(a.id < b.id ? -1 : 1)') };
    });
  },
};
