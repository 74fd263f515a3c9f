// The answers to an editor's requests.
import * as lsp from 'vscode-languageserver';
import { groupBy } from '../../../base/group-by.js';
import { formatSource } from '../format/index.js';
import { complete } from './completion.js';
import type { Definition } from './definitions.js';
import { quickFixes } from './diagnostics.js';
import { describe } from './hover.js';
import * as navigation from './navigation.js';
import type { Occurrence } from './occurrences.js';
import { isMeta, sourceOf, type Project } from './project.js';
import { checkOutcome, checkRenamable, rename } from './rename.js';
import type { Edit, Source } from './source.js';
import { RenameError } from './wire-pins.js';
import type { Workspace } from './workspace.js';

type AboutDocument = { readonly textDocument: lsp.TextDocumentIdentifier };
type AtPosition = lsp.TextDocumentPositionParams;

/** A name under the cursor. */
interface Found extends Occurrence {
  readonly source: Source;
  readonly project: Project;
}

export class Requests {
  readonly #workspace: Workspace;
  readonly #client: lsp.ClientCapabilities;

  constructor(workspace: Workspace, client: lsp.ClientCapabilities) {
    this.#workspace = workspace;
    this.#client = client;
  }

  definition(params: AtPosition): lsp.Location[] {
    const found = new Map(this.#namesAt(params).map(({ target, project }) => [target, project]));
    return [...found].map(([{ name }, project]) => navigation.locationOf([project], name));
  }

  references(params: lsp.ReferenceParams): lsp.Location[] {
    const [found] = this.#namesAt(params);
    if (!found) return [];
    const projects = this.#projectsHolding(found);
    return navigation
      .occurrencesOf(projects, found.target)
      .filter(({ role }) => params.context.includeDeclaration || role !== 'declaration')
      .map(({ word }) => navigation.locationOf(projects, word));
  }

  hover(params: AtPosition): lsp.Hover | null {
    const [found] = this.#namesAt(params);
    if (!found) return null;
    const { project, source, target, word } = found;
    const value = describe(project.names, target);
    return { contents: { kind: lsp.MarkupKind.Markdown, value }, range: source.rangeOf(word) };
  }

  prepareRename(params: AtPosition): lsp.PrepareRenameResult {
    return withRenameErrors(() => {
      const { source, word, target, projects } = this.#toRename(params);
      checkRenamable(projects, target);
      return { range: source.rangeOf(word), placeholder: target.name.text };
    });
  }

  rename(params: lsp.RenameParams): lsp.WorkspaceEdit {
    return withRenameErrors(() => {
      const { target, projects } = this.#toRename(params);
      const edits = rename(projects, target, params.newName);
      const edit = toWorkspaceEdit(projects, edits);
      // An edited file may also be in a project that does not hold the target.
      const affected = Object.keys(edit.changes ?? {}).flatMap((uri) =>
        this.#workspace.projectsOf(uri),
      );
      for (const project of new Set([...projects, ...affected])) checkOutcome(project, edits);
      return edit;
    });
  }

  completion(params: lsp.CompletionParams): lsp.CompletionItem[] {
    const source = this.#idlSource(params);
    const [project] = this.#workspace.projectsOf(params.textDocument.uri);
    if (!source || !project) return [];
    return complete(project, source, source.offsetAt(params.position), params.context);
  }

  codeActions(params: lsp.CodeActionParams): lsp.CodeAction[] {
    const source = this.#idlSource(params);
    const isWanted = params.context.only?.includes(lsp.CodeActionKind.QuickFix) ?? true;
    if (!source || !isWanted) return [];
    return quickFixes(this.#workspace.projectsOf(source.uri), source, params.range);
  }

  /** A file that does not parse is left alone. Its diagnostics say why. */
  formatting(params: AboutDocument): lsp.TextEdit[] {
    const source = this.#idlSource(params);
    if (!source || source.parsed.diagnostics.length > 0) return [];
    const { text } = source.file;
    const newText = formatSource(source.file);
    return newText === text ? [] : [source.toTextEdit({ start: 0, end: text.length, newText })];
  }

  documentSymbols(params: AboutDocument): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
    const source = this.#idlSource(params);
    if (!source) return [];
    const nests = this.#client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return nests ? navigation.documentSymbols(source) : navigation.flatSymbols([source]);
  }

  workspaceSymbols({ query }: lsp.WorkspaceSymbolParams): lsp.SymbolInformation[] {
    return navigation.workspaceSymbols(this.#workspace.idlSources(), query);
  }

  #idlSource({ textDocument }: AboutDocument): Source | undefined {
    const source = this.#workspace.source(textDocument.uri);
    return source && !isMeta(source) ? source : undefined;
  }

  #namesAt(params: AtPosition): Found[] {
    const source = this.#idlSource(params);
    if (!source) return [];
    const offset = source.offsetAt(params.position);
    return this.#workspace
      .projectsOf(source.uri)
      .flatMap((project) =>
        project.occurrencesAt(source, offset).map((found) => ({ ...found, source, project })),
      );
  }

  #projectsHolding({ project, target }: Found): Project[] {
    return [
      ...new Set([project, ...this.#workspace.projectsOf(sourceOf([project], target.name).uri)]),
    ];
  }

  #toRename(params: AtPosition): Found & { projects: Project[] } {
    const [found, ...others] = this.#namesAt(params);
    if (!found) {
      throw new RenameError('Only a name that is declared in this project can be renamed.');
    }
    const rival = others.find(({ target }) => target !== found.target);
    if (rival) {
      const both = `${fullName(found.target)} and ${fullName(rival.target)}`;
      throw new RenameError(
        `This name refers to both ${both}. Rename each of them at its declaration.`,
      );
    }
    return { ...found, projects: this.#projectsHolding(found) };
  }
}

function fullName({ name, parent }: Definition): string {
  return parent ? `${parent.name.text}.${name.text}` : name.text;
}

function withRenameErrors<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RenameError)) throw error;
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
  }
}

function toWorkspaceEdit(projects: readonly Project[], edits: readonly Edit[]): lsp.WorkspaceEdit {
  const entries = [...groupBy(edits, ({ file }) => file)].map(([file, own]) => {
    const source = sourceOf(projects, { file });
    return [source.uri, own.map((edit) => source.toTextEdit(edit))] as const;
  });
  return { changes: Object.fromEntries(entries) };
}
