// An ESLint rule: imports run commands → tools → runtime → base → templates, and never back.
// It resolves paths, and sees `import()` too, which `no-restricted-imports` does not.
import path from 'node:path';
import { root } from './paths.js';

const LAYERS = ['src/lib/base/', 'src/lib/wire/', 'src/lib/runtime/', 'src/lib/tools/', 'src/'];

/** The lowest layer that may load each package. */
const PACKAGE_FLOORS = [
  [/^@oclif\//, 'src/'],
  [/^chevrotain$/, 'src/lib/tools/'],
  [/^(ts-morph|execa|esbuild|@inquirer\/.*)$/, 'src/lib/tools/'],
  [/^[^.]/, 'src/lib/base/'],
];

function layerOf(file) {
  const relative = path.relative(root, file).split(path.sep).join('/');
  const index = LAYERS.findIndex((layer) => relative.startsWith(layer));
  return index === -1 ? LAYERS.length : index;
}

function layerNeededFor(specifier, importer) {
  if (specifier.startsWith('.')) return layerOf(path.resolve(path.dirname(importer), specifier));
  const [, floor] = PACKAGE_FLOORS.find(([pattern]) => pattern.test(specifier));
  return LAYERS.indexOf(floor);
}

export const importDirection = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { backwards: "Code in {{layer}} may not import '{{specifier}}'." },
  },
  create(context) {
    const ownLayer = layerOf(context.filename);

    function check({ source }) {
      const specifier = source?.value;
      if (typeof specifier !== 'string') return;
      if (layerNeededFor(specifier, context.filename) <= ownLayer) return;
      const data = { layer: LAYERS[ownLayer], specifier };
      context.report({ node: source, messageId: 'backwards', data });
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
