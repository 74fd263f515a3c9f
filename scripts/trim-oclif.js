import fs from 'node:fs';

/** oclif uses these to find commands by pattern, to find rc files, and to check its own engines field. */
const UNUSED = /^(tinyglobby|lilconfig|semver)$/;
const IN_OCLIF = /@oclif[\\/]core[\\/]/;
const SORT = 'a.id.localeCompare(b.id)';

/** An esbuild plugin that takes out of oclif what slows every start and serves none of our commands. */
export const trimOclif = {
  name: 'trim-oclif',
  setup(bundler) {
    bundler.onResolve({ filter: UNUSED }, ({ path, importer }) =>
      IN_OCLIF.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));

    // The first `localeCompare` loads the collation tables.
    bundler.onLoad({ filter: /@oclif.core.lib.config.plugin\.js$/ }, ({ path }) => {
      const code = fs.readFileSync(path, 'utf8');
      if (!code.includes(SORT)) throw new Error(`oclif no longer sorts with ${SORT}`);
      return { contents: code.replace(SORT, '(a.id < b.id ? -1 : 1)') };
    });
  },
};
