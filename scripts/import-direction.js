// An ESLint rule that holds the source to the layout in lint/layout.js. It resolves paths and follows
// imports through other files, which `no-restricted-imports` does not.
import path from 'node:path';
import { FILE_CHECKS, PACKAGE_CHECKS, unlistedFolderOf } from './lint/import-checks.js';
import { ImportGraph, resolveImport } from './lint/import-graph.js';
import { PORTABLE } from './lint/layout.js';
import { isNodeMember, nodeGlobalsIn } from './lint/node-globals.js';

/** An editor keeps ESLint running while the files change. */
const GRAPH_LIFETIME_MILLISECONDS = 10_000;
let latest;

function graphOf(root) {
  if (latest?.root !== root || Date.now() - latest.readAt > GRAPH_LIFETIME_MILLISECONDS) {
    latest = { root, graph: new ImportGraph(root), readAt: Date.now() };
  }
  return latest.graph;
}

/** Why `file` may use nothing of Node's, if that is so. */
function portabilityReason(file, graph) {
  const portable = PORTABLE.flatMap((folder) => graph.filesIn(folder));
  const chain = graph.chain(portable, (each) => each === file);
  return chain && `${chain.join(' -> ')} must run on any host`;
}

export const importDirection = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object', properties: { root: { type: 'string' } }, required: ['root'] }],
  },
  create(context) {
    const [{ root }] = context.options;
    const file = path.relative(root, context.filename).split(path.sep).join('/');
    const graph = graphOf(root);
    const whyPortable = portabilityReason(file, graph);

    function checkImport({ source: node }) {
      const specifier = node?.value;
      if (typeof specifier !== 'string') return;
      const target = resolveImport(file, specifier);
      for (const check of target ? FILE_CHECKS : PACKAGE_CHECKS) {
        const message = check({ file, specifier, target, graph, whyPortable });
        if (message) return context.report({ node, message });
      }
    }

    function reportNodeApi(node) {
      const name = context.sourceCode.getText(node);
      context.report({ node, message: `'${name}' is Node's, but ${whyPortable}.` });
    }

    return {
      ImportDeclaration: checkImport,
      ImportExpression: checkImport,
      TSImportType: checkImport,
      ExportAllDeclaration: checkImport,
      ExportNamedDeclaration: checkImport,
      MemberExpression(node) {
        if (whyPortable && isNodeMember(node)) reportNodeApi(node);
      },
      Program(node) {
        if (whyPortable) nodeGlobalsIn(context.sourceCode).forEach(reportNodeApi);
        const folder = unlistedFolderOf(file);
        if (!folder) return;
        context.report({ node, message: `Give ${folder} a place in scripts/lint/layout.js.` });
      },
    };
  },
};
