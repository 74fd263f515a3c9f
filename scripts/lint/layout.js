// The rules of docs/internals/architecture.md, as data. All paths are relative to the repository's root.

/**
 * What each folder holds, top line first. A folder may import from its own line and from those below.
 * A file that lies beside the folders, such as an `index.ts`, is above them all.
 */
export const ORDERS = {
  src: [['commands'], ['lib']],
  'src/lib': [['tools'], ['runtime'], ['wire'], ['base']],
  'src/lib/tools': [
    ['contract'],
    ['scaffold'],
    ['project'],
    ['conf', 'mockgen', 'autowire'],
    ['codegen'],
    ['importer', 'emit', 'ts-program'],
    ['idl'],
  ],
  'src/lib/runtime': [['testing', 'otel'], ['app'], ['container'], ['web'], ['conf'], ['mock']],
  'src/lib/runtime/web': [['node', 'fetch'], ['core']],
  'src/lib/runtime/conf': [
    ['load'],
    ['remote', 'binding'],
    ['values', 'formats', 'secrets', 'model'],
  ],
};

/** Packages that only the code in one folder may import. */
export const PACKAGE_OWNERS = [
  [/^@oclif\//, ['src/cli.ts', 'src/commands']],
  [/^@opentelemetry\//, ['src/lib/runtime/otel']],
  [/^vscode-/, ['src/lib/tools/contract/editor']],
  [/^chevrotain$/, ['src/lib/tools/idl/syntax']],
  [/^(ts-morph|execa|esbuild|@inquirer\/.*)$/, ['src/commands', 'src/lib/tools']],
];

/** It is copied into generated code, so it imports nothing outside itself. */
export const SELF_CONTAINED = 'src/lib/wire';

/** These run on any host, so neither they nor what they import may use Node. */
export const PORTABLE = ['src/lib/runtime/web/core', 'src/lib/runtime/web/fetch', 'src/lib/wire'];

/** The packages that are known to use no Node API. */
export const PORTABLE_PACKAGES = ['cookie'];

/** Each folder in it is a target, which reads the checked model and nothing that comes before it. */
export const TARGETS = 'src/lib/tools/codegen';

export const CHECKER = [
  'src/lib/tools/idl/check',
  'src/lib/tools/idl/syntax',
  'src/lib/tools/idl/compile.ts',
];
