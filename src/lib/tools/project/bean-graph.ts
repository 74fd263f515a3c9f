import type { Plan } from '../../runtime/app/plan-report.js';
import { oneLine } from '../../base/one-line.js';

export function graphAsText({ beans, skipped }: Plan): string {
  const lines = beans.flatMap(({ name, tokens, needs, roles, registeredAt }) => {
    const notes = [...tokens.slice(1).map((token) => `as ${token}`), ...roles];
    const title = notes.length > 0 ? `${name} (${notes.join(', ')})` : name;
    return [`  ${title}  ${registeredAt}`, ...needs.map((need) => `    needs ${need}`)];
  });
  const reasons = skipped.flatMap(({ name, condition, registeredAt }) => [
    `  ${name}  ${registeredAt}`,
    `    ${condition} does not hold`,
  ]);
  const sections = [
    ['Beans, in starting order:', ...lines],
    skipped.length > 0 ? ['', 'Skipped:', ...reasons] : [],
  ];
  return sections
    .flat()
    .map((line) => `${oneLine(line)}\n`)
    .join('');
}

/** An arrow points to what is needed. Nodes have made-up ids, so names are only ever labels. */
export function graphAsMermaid({ beans, skipped }: Plan): string {
  const nodes = beans.map(
    ({ name, roles }, position) => `b${position}[${label([name, ...roles])}]`,
  );
  const arrows = beans.flatMap(({ needsAt }, position) =>
    needsAt.map((need) => `b${position} --> b${need}`),
  );
  const ruledOut = skipped.map(
    ({ name, condition }, position) =>
      `s${position}[${label([name, `needs ${condition}`])}]:::skipped`,
  );
  const style = skipped.length > 0 ? ['classDef skipped stroke-dasharray: 4 4'] : [];
  const lines = [...nodes, ...arrows, ...ruledOut, ...style];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Entity codes keep every other character from being read as Mermaid, Markdown or HTML. */
function label(lines: readonly string[]): string {
  const escaped = lines.map((line) =>
    (line || ' ').replace(/[^\p{L}\p{N}]/gu, (character) => `#${character.codePointAt(0)};`),
  );
  return `"${escaped.join('<br>')}"`;
}
