import type { Rule } from '../../model.js';

/** One rule with the checks of both. */
export function joinRules(first: Rule | undefined, second: Rule | undefined): Rule | undefined {
  if (!first || !second) return first ?? second;
  const limits = [first.sizeLimit, second.sizeLimit].filter((limit) => limit !== undefined);
  const texts = [first, second].map(({ text }) => (text.includes('||') ? `(${text})` : text));
  return {
    text: texts.join(' && '),
    checks: [...first.checks, ...second.checks],
    runsWhenAbsent: first.runsWhenAbsent || second.runsWhenAbsent,
    sizeLimit: limits.sort((a, b) => a.max - b.max)[0],
  };
}
