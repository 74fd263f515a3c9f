// Finds where code names a script by its path, for a worker, a child process or a pino transport.
// A bundler follows only imports, so each such script needs a bundle of its own.
import path from 'node:path';
import { ts } from 'ts-morph';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { locate } from '../../ts-program/locate.js';

/** A piece of code that names a script, and what to write there once the script has its bundle. */
export interface ScriptReference {
  readonly specifier: string;
  readonly start: number;
  readonly end: number;
  readonly rewrite: (bundleName: string) => string;
}

export interface FoundScripts {
  readonly references: readonly ScriptReference[];
  /** Each `new Worker`, and whether its file is certainly TypeScript. */
  readonly workers: readonly { at: Location; start: number; end: number; isTypeScript: boolean }[];
  /** The `target` of each transport. It has no text if it is computed. */
  readonly targets: readonly { at: Location; text: string | undefined }[];
  /** Each `require.main === module`, by which a script asks whether it is the one that was started. */
  readonly mainChecks: readonly { start: number; end: number; isNegated: boolean }[];
}

const TYPESCRIPT = /\.[cm]?tsx?$/;
const JAVASCRIPT = /\.[cm]?js$/;
/** Without one of these words, a JavaScript file may just as well be read and sent to a browser. */
const RUNS_SCRIPTS = /worker|\bfork\b|piscina|pool|transport/i;
const FORK = /^((child_?process|cp)\.)?fork$/i;
const NAMES_TYPESCRIPT = /\.[cm]?tsx?['"`]/;
const THIS_FOLDER =
  /^(__dirname|import\.meta\.dirname|(\w+\.)?dirname\((__filename|.*import\.meta\.\w+\)?)\))$/;
const THIS_FILE =
  /^(__filename|import\.meta\.filename|(new URL|(\w+\.)?fileURLToPath)\(import\.meta\.url\))$/;
const MAIN_CHECK = /^(require\.main[!=]==?module|module[!=]==?require\.main)$/;

const asPath = (name: string): string => `(__dirname + ${JSON.stringify(`/${name}`)})`;
const asSpecifier = (name: string): string => JSON.stringify(`./${name}`);

export function findScripts(file: string, text: string, root: string): FoundScripts {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const isScript = (name: string): boolean =>
    TYPESCRIPT.test(name) || (JAVASCRIPT.test(name) && RUNS_SCRIPTS.test(text));
  const references: ScriptReference[] = [];
  const workers: FoundScripts['workers'][number][] = [];
  const targets: FoundScripts['targets'][number][] = [];
  const mainChecks: FoundScripts['mainChecks'][number][] = [];

  function add(node: ts.Node, specifier: string, rewrite: ScriptReference['rewrite']): void {
    references.push({ specifier, start: node.getStart(), end: node.end, rewrite });
  }

  function isForked(node: ts.Node): node is ts.Expression {
    return text.includes('child_process') && forkedFileIn(node.parent) === node;
  }

  /** What is started is a script, even if its name has no extension. */
  function isStarted(node: ts.Node): boolean {
    return (
      isForked(node) || (text.includes('worker_threads') && workerFileIn(node.parent) === node)
    );
  }

  function addWorker(given: ts.Expression): void {
    const isTypeScript = NAMES_TYPESCRIPT.test(given.getText());
    workers.push({ at: locate(given), start: given.getStart(), end: given.end, isTypeScript });
    const fromCurrentFolder = pathIn(given, /^process\.cwd\(\)$/) ?? resolvedText(given);
    if (THIS_FILE.test(given.getText())) add(given, file, asPath);
    else if (fromCurrentFolder) add(given, path.resolve(root, fromCurrentFolder), asPath);
  }

  function visit(node: ts.Node): void {
    if (isMainCheck(node)) {
      const isNegated = node.getText().includes('!');
      mainChecks.push({ start: node.getStart(), end: node.end, isNegated });
    }
    const worker = text.includes('worker_threads') ? workerFileIn(node) : undefined;
    if (worker) addWorker(worker);
    // A forked JavaScript file may be deployed beside the bundle, and run as it is.
    else if (isForked(node) && NAMES_TYPESCRIPT.test(node.getText())) addWorker(node);
    const target = transportTargetIn(node);
    const before = references.length;

    const url = relativeUrlIn(node);
    const beside = pathIn(node, THIS_FOLDER);
    const resolved = resolveCallIn(node);
    if (url && isScript(url.text)) {
      add(url, path.resolve(path.dirname(file), url.text), asSpecifier);
    } else if (beside !== undefined && (isScript(beside) || isStarted(node))) {
      add(node, path.join(path.dirname(file), beside), asPath);
    } else if (resolved && (isOwnScript(resolved.text) || transportTargetIn(node.parent))) {
      add(resolved, resolved.text, asSpecifier);
    } else {
      ts.forEachChild(node, visit);
    }
    if (target && references.length === before) {
      targets.push({ at: locate(target), text: literalText(target) });
    }
  }

  function isOwnScript(specifier: string): boolean {
    const name = path.extname(specifier) === '' ? `${specifier}.js` : specifier;
    return specifier.startsWith('.') && isScript(name);
  }

  ts.forEachChild(source, visit);
  return { references, workers, targets, mainChecks };
}

function isMainCheck(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && MAIN_CHECK.test(node.getText().replace(/\s/g, ''));
}

function literalText(node: ts.Node | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}

/** The text of `'./a.ts'` or of `resolve('a.ts')`. */
function resolvedText(node: ts.Node): string | undefined {
  const isResolve =
    ts.isCallExpression(node) && /^(path\.)?resolve$/.test(node.expression.getText());
  return isResolve ? joined(node.arguments) : literalText(node);
}

function joined(nodes: readonly ts.Node[]): string | undefined {
  const parts = nodes.map(literalText);
  return parts.length > 0 && !parts.includes(undefined) ? parts.join('/') : undefined;
}

/** The first argument of `new Worker`, unless it is code to evaluate. */
function workerFileIn(node: ts.Node): ts.Expression | undefined {
  if (!ts.isNewExpression(node) || !/^(\w+\.)?Worker$/.test(node.expression.getText())) {
    return undefined;
  }
  const [file, options] = node.arguments ?? [];
  return /\beval\b/.test(options?.getText() ?? '') ? undefined : file;
}

function forkedFileIn(node: ts.Node): ts.Expression | undefined {
  const isFork = ts.isCallExpression(node) && FORK.test(node.expression.getText());
  return isFork ? node.arguments[0] : undefined;
}

/** The literal in `new URL('./a.ts', import.meta.url)`. */
function relativeUrlIn(node: ts.Node): ts.StringLiteralLike | undefined {
  if (!ts.isNewExpression(node) || node.expression.getText() !== 'URL') return undefined;
  const [url, base] = node.arguments ?? [];
  return url && ts.isStringLiteralLike(url) && base?.getText() === 'import.meta.url'
    ? url
    : undefined;
}

/** The literal in `require.resolve('./a')` or `import.meta.resolve('./a.js')`. */
function resolveCallIn(node: ts.Node): ts.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const [specifier] = node.arguments;
  const isResolve = /^(require|import\.meta)\.resolve$/.test(node.expression.getText());
  return isResolve && specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

/** What `join(FOLDER, 'a.ts')`, `FOLDER + '/a.ts'` or a template adds to a folder that `isFolder` matches. */
function pathIn(node: ts.Node, isFolder: RegExp): string | undefined {
  const [folder, ...rest] = piecesOf(node);
  const added = folder && isFolder.test(folder.getText()) ? joined(rest) : undefined;
  if (added !== undefined) return `./${added}`;
  const [span, other] = ts.isTemplateExpression(node) && !node.head.text ? node.templateSpans : [];
  return span && !other && isFolder.test(span.expression.getText())
    ? `./${span.literal.text}`
    : undefined;
}

function piecesOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    return [node.left, node.right];
  }
  const isJoin =
    ts.isCallExpression(node) && /^(\w+\.)?(join|resolve)$/.test(node.expression.getText());
  return isJoin ? node.arguments : [];
}

/** The value of a property `target` that lies inside something called a transport. */
function transportTargetIn(node: ts.Node): ts.Expression | undefined {
  const isProperty = ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node);
  if (!isProperty || !/^['"]?target['"]?$/.test(node.name.getText())) return undefined;
  const owner = ts.findAncestor(node.parent, (each) =>
    /transport|targets|pipeline/i.test(labelOf(each)),
  );
  return owner && (ts.isPropertyAssignment(node) ? node.initializer : node.name);
}

function labelOf(node: ts.Node): string {
  if (ts.isCallExpression(node)) return node.expression.getText();
  if (ts.isBinaryExpression(node)) return node.left.getText();
  return ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? '';
}
