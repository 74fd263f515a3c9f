export const LIMITS = {
  nesting: 128,
  values: 1_000_000,
  resolvedLength: 1024 * 1024,
  index: 100_000,
  treeEntries: 10_000,
};
