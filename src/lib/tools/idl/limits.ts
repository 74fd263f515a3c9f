/** These keep the compiler's recursion and output bounded, whatever the input. */
export const LIMITS = {
  typeNesting: 32,
  embedding: 32,
  inlineInstances: 10_000,
  ruleLength: 2000,
  ruleNesting: 32,
};
