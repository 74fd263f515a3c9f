// Definitions, references and symbols.
import * as lsp from 'vscode-languageserver';
import type { Span } from '../../idl/syntax/tree.js';
import { isExtension, withDescendants, type Definition } from './definitions.js';
import { withoutRepeats, type Occurrence } from './occurrences.js';
import { sourceOf, type Project } from './project.js';
import { textOf, type Source } from './source.js';

const MAX_WORKSPACE_SYMBOLS = 1000;

/** The name of each kind in the protocol's lists of symbol kinds and of completion kinds. */
export const EDITOR_KINDS = {
  const: 'Constant',
  enum: 'Enum',
  enumMember: 'EnumMember',
  struct: 'Struct',
  instance: 'Class',
  oneof: 'Interface',
  union: 'Interface',
  unionMember: 'Field',
  field: 'Field',
  typeParameter: 'TypeParameter',
  rpc: 'Method',
  service: 'Module',
  error: 'Event',
  scheme: 'Property',
} as const satisfies Record<Definition['kind'], string>;

export function locationOf(projects: readonly Project[], span: Span): lsp.Location {
  const source = sourceOf(projects, span);
  return { uri: source.uri, range: source.rangeOf(span) };
}

export function occurrencesOf(projects: readonly Project[], target: Definition): Occurrence[] {
  const all = projects.flatMap(({ occurrences }) => occurrences);
  return withoutRepeats(all.filter((occurrence) => occurrence.target === target));
}

export function documentSymbols(source: Source): lsp.DocumentSymbol[] {
  function toSymbol(definition: Definition): lsp.DocumentSymbol {
    const { kind, name, node, children } = definition;
    return {
      name: name.text,
      kind: lsp.SymbolKind[EDITOR_KINDS[kind]],
      detail: detailOf(definition),
      range: source.rangeOf(node),
      selectionRange: source.rangeOf(name),
      children: children.map(toSymbol),
    };
  }
  return source.outline.map(toSymbol);
}

/** Those whose names have the letters of `query` in its order. Closer matches come first. */
export function flatSymbols(sources: readonly Source[], query = ''): lsp.SymbolInformation[] {
  const wanted = query.toLowerCase();
  const matches = sources.flatMap((source) =>
    withDescendants(source.outline)
      .filter((each) => each.kind !== 'typeParameter' && !isExtension(each))
      .map((definition) => ({ source, definition, rank: rankOf(definition, wanted) }))
      .filter(({ rank }) => rank !== -1),
  );
  return matches
    .sort((a, b) => a.rank - b.rank)
    .map(({ source, definition: { kind, name, parent } }) => ({
      name: name.text,
      kind: lsp.SymbolKind[EDITOR_KINDS[kind]],
      location: { uri: source.uri, range: source.rangeOf(name) },
      ...(parent && { containerName: parent.name.text }),
    }));
}

export function workspaceSymbols(
  sources: readonly Source[],
  query: string,
): lsp.SymbolInformation[] {
  return flatSymbols(sources, query).slice(0, MAX_WORKSPACE_SYMBOLS);
}

/** The short text beside a name in a list. */
export function detailOf(definition: Definition): string {
  const { kind, node } = definition;
  if (kind === 'field' || kind === 'unionMember') return textOf(node.type);
  if (kind === 'const' || kind === 'enumMember') return `= ${node.value.text}`;
  if (kind === 'instance') return textOf(node.target);
  return isExtension(definition) ? 'extension' : '';
}

function rankOf({ name }: Definition, wanted: string): number {
  const text = name.text.toLowerCase();
  let next = 0;
  for (const letter of text) if (letter === wanted[next]) next++;
  const matches = [text === wanted, text.startsWith(wanted), text.includes(wanted)];
  return [...matches, next === wanted.length].indexOf(true);
}
