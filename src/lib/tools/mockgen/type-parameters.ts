import { ts } from 'ts-morph';
import type { References } from './references.js';

export interface TypeParameters {
  /** `<K extends string, V = unknown>`, or nothing. */
  readonly declared: string;
  /** `<K, V>`, or nothing. */
  readonly passed: string;
}

/** Of merged declarations, any one may carry a parameter's constraint or default. */
export function typeParametersOf(symbol: ts.Symbol, references: References): TypeParameters {
  const lists = (symbol.declarations ?? []).map((node) =>
    ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassLike(node)
      ? (node.typeParameters ?? [])
      : [],
  );
  const [longest = []] = lists.toSorted((a, b) => b.length - a.length);
  if (longest.length === 0) return { declared: '', passed: '' };

  const declared = longest.map(({ name }, index) => {
    const clause = (keyword: string, part: 'constraint' | 'default'): string => {
      const node = lists.map((list) => list[index]?.[part]).find(Boolean);
      return node ? ` ${keyword} ${references.rewrite(node)}` : '';
    };
    return name.text + clause('extends', 'constraint') + clause('=', 'default');
  });
  return {
    declared: `<${declared.join(', ')}>`,
    passed: `<${longest.map(({ name }) => name.text).join(', ')}>`,
  };
}
