import { distance } from 'fastest-levenshtein';
import * as lsp from 'vscode-languageserver';
import { inReadingOrder, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { groupBy } from '../../../base/group-by.js';
import type { Span } from '../../idl/syntax/tree.js';
import { sourceOf, type Project } from './project.js';
import { textOf, type Source } from './source.js';

const SUGGESTION = /^did you mean '(.+)'\?$/;
const WORD = /\w(?:[\w.-]*\w)?|&+|\|+/g;

/** Remembers what the editor shows, so that it is sent only what has changed. */
export class DiagnosticsTracker {
  #shown = new Map<string, string>();

  /** What to publish so that the editor shows the diagnostics of these projects, and no others. */
  changes(projects: readonly Project[]): lsp.PublishDiagnosticsParams[] {
    const byPath = diagnosticsByPath(projects);
    const sources = new Set(projects.flatMap((project) => project.sources));
    const current = [...sources].map((source) => ({
      uri: source.uri,
      ...(source.version !== undefined && { version: source.version }),
      diagnostics: (byPath.get(source.file.path) ?? []).map((each) => toProtocol(source, each)),
    }));

    const before = this.#shown;
    this.#shown = new Map(current.map((params) => [params.uri, JSON.stringify(params)]));
    const gone = [...before.keys()].filter((uri) => !this.#shown.has(uri));
    return [
      ...gone.map((uri) => ({ uri, diagnostics: [] })),
      ...current.filter(({ uri }) => before.get(uri) !== this.#shown.get(uri)),
    ];
  }
}

/** A fix for each "did you mean" that touches the range. */
export function quickFixes(
  projects: readonly Project[],
  source: Source,
  range: lsp.Range,
): lsp.CodeAction[] {
  const [start, end] = [source.offsetAt(range.start), source.offsetAt(range.end)];
  const diagnostics = diagnosticsByPath(projects).get(source.file.path) ?? [];
  return diagnostics.flatMap((diagnostic) => {
    const newText = SUGGESTION.exec(diagnostic.hint ?? '')?.[1];
    const marked = diagnostic.location && source.spanOf(diagnostic.location);
    if (newText === undefined || !marked || marked.end < start || marked.start > end) return [];
    const text = stringBehind(projects, marked);
    const typo = typoIn(text ? quotedIn(text, diagnostic.message) : marked, newText);
    const holder = sourceOf(projects, typo);
    return {
      title: `Change to '${newText}'`,
      kind: lsp.CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [toProtocol(source, diagnostic)],
      edit: { changes: { [holder.uri]: [holder.toTextEdit({ ...typo, newText })] } },
    };
  });
}

function diagnosticsByPath(projects: readonly Project[]): Map<string | undefined, Diagnostic[]> {
  const all = inReadingOrder(projects.flatMap((project) => project.diagnostics));
  const fallback = projects[0]?.sources[0]?.file.path;
  return groupBy(all, ({ location }) => location?.path ?? fallback);
}

function toProtocol(source: Source, diagnostic: Diagnostic): lsp.Diagnostic {
  const { code, severity, message, hint, location } = diagnostic;
  return {
    range: source.rangeOf(location ? source.spanOf(location) : { start: 0, end: 0 }),
    severity: lsp.DiagnosticSeverity[severity === 'error' ? 'Error' : 'Warning'],
    code,
    source: 'gs',
    message: hint === undefined ? message : `${message}\n${hint}`,
  };
}

/** A diagnostic marks the `RULE` of `validate=RULE`, but the typo is in that constant's string. */
function stringBehind(projects: readonly Project[], marked: Span): Span | undefined {
  for (const { names, occurrences } of projects) {
    const use = occurrences.find(
      ({ word, target }) =>
        target.kind === 'const' && word.file === marked.file && word.end === marked.end,
    );
    if (use) return names.stringBehind({ ...use.word, kind: 'name' });
  }
  return undefined;
}

/** The word of a string that the message quotes, or else all of the string. */
function quotedIn(text: Span, message: string): Span {
  const word = [...textOf(text).matchAll(WORD)].find(([each]) => message.includes(`'${each}'`));
  if (!word) return text;
  const start = text.start + word.index;
  return { file: text.file, start, end: start + word[0].length };
}

/** A diagnostic may mark more than the typo: a call, `Code.OKK`, or `style="coma"`. */
function typoIn(marked: Span, meant: string): Span {
  const words = [...textOf(marked).matchAll(WORD)].flatMap(({ 0: text, index }) => {
    const start = marked.start + index;
    const afterDots = [...text.matchAll(/\./g)].map((dot) => start + dot.index + 1);
    return [start, ...afterDots].map((from) => ({
      ...marked,
      start: from,
      end: start + text.length,
    }));
  });
  const distanceOf = (word: Span): number =>
    distance(textOf(word).toLowerCase(), meant.toLowerCase());
  const typos = words.filter((word) => textOf(word) !== meant);
  return typos.sort((a, b) => distanceOf(a) - distanceOf(b))[0] ?? marked;
}
