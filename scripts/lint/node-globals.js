import globals from 'globals';

const NODE_ONLY = new Set([
  ...Object.keys(globals.node).filter((name) => !(name in globals['shared-node-browser'])),
  'NodeJS',
  'BufferEncoding',
]);
const NODE_META = new Set(['dirname', 'filename']);

/** The uses of names that no scope of the file declares, as values or as types. */
export function nodeGlobalsIn({ scopeManager: { globalScope } }) {
  const configured = globalScope.variables.flatMap((variable) => variable.references);
  return [...globalScope.through, ...configured]
    .map((reference) => reference.identifier)
    .filter(({ name }) => NODE_ONLY.has(name));
}

/** `globalThis.process` and `import.meta.dirname`, for example. */
export function isNodeMember({ object, property, computed }) {
  const name = computed ? property.value : property.name;
  if (object.type === 'MetaProperty') return NODE_META.has(name);
  return object.name === 'globalThis' && NODE_ONLY.has(name);
}
