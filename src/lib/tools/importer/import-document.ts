// From a document to IDL that the compiler accepts, with an account of what was lost.
import { importMessages } from '../../base/diagnostics/catalogue/import.js';
import {
  DiagnosticError,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import { oneLine } from '../../base/one-line.js';
import { SourceFile } from '../../base/source-file.js';
import { compileFiles } from '../idl/compile.js';
import { META_FILE } from '../idl/file-names.js';
import type { Api } from '../idl/model.js';
import { Document, type ReadFile } from './document/document.js';
import { operationsOf, type Operation } from './document/operations.js';
import { describe, Findings, type Loss } from './findings.js';
import {
  isDeclaration,
  newOwner,
  reachedBy,
  type Declaration,
  type Owner,
} from './output/draft.js';
import { layOut } from './output/files.js';
import type { IdlFile } from './output/idl-file.js';
import { metaOf } from './output/meta.js';
import { OperationConverter, type Converted } from './rpcs/operations.js';
import { dropPatchDefaults } from './rpcs/patches.js';
import { Security } from './rpcs/security.js';
import { Converter } from './types/converter.js';
import { relaxUnions } from './types/unions.js';

const MAX_ROUNDS = 8;

export interface ReportedLoss {
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly pointer: string;
}

export interface ImportedOperation {
  readonly method: string;
  readonly path: string;
  readonly state: 'exact' | 'approximate' | 'skipped';
  readonly losses: readonly ReportedLoss[];
}

export interface Imported {
  /** The files of the project, not yet formatted. */
  readonly files: readonly SourceFile[];
  /** Its places are those of the document. */
  readonly api: Api;
  readonly operations: readonly ImportedOperation[];
  /** With those that belong to no operation. */
  readonly lossCount: number;
  readonly diagnostics: readonly Diagnostic[];
}

export interface ImportOptions {
  readonly read: ReadFile;
  readonly onStep?: ((step: string) => void) | undefined;
}

/** What the compiler did not accept, with its reasons. Schemas go by their keys. */
interface Rejected {
  readonly schemas: Map<string, string>;
  readonly operations: Map<Operation, string>;
}

interface Attempt {
  readonly files: readonly IdlFile[];
  readonly converted: readonly Converted[];
  readonly rest: Owner;
  readonly findings: Findings;
}

/** Throws a `DiagnosticError` for a file that cannot be imported at all. */
export function importDocument(file: string, { read, onStep }: ImportOptions): Imported {
  onStep?.('Reading the document');
  const document = new Document(file, read);
  const operations = operationsOf(document);
  const meta = new SourceFile(META_FILE, metaOf(document));
  const rejected: Rejected = { schemas: new Map(), operations: new Map() };
  for (let round = 1; ; round++) {
    onStep?.(`Converting ${operations.length} operations`);
    const attempt = convert(document, operations, rejected);
    if (hasErrors(document.diagnostics)) {
      throw new DiagnosticError(
        inReadingOrder(document.diagnostics.filter(({ severity }) => severity === 'error')),
      );
    }
    onStep?.('Checking the IDL');
    const files = [...attempt.files, meta];
    const { api, diagnostics } = compileFiles(files);
    // Even a warning means that the IDL does not say what was meant.
    if (round < MAX_ROUNDS && reject(diagnostics, attempt, rejected)) continue;
    if (!api) throw new DiagnosticError(diagnostics);
    return { files, api, ...account(attempt, [...document.diagnostics, ...diagnostics]) };
  }
}

function convert(
  document: Document,
  operations: readonly Operation[],
  rejected: Rejected,
): Attempt {
  const findings = new Findings();
  const converter = new Converter(document, findings, rejected.schemas);
  const security = new Security(converter, operations);
  const converted = new OperationConverter(converter, security).convertAll(
    operations,
    rejected.operations,
  );
  converter.finish();

  const { schemas } = converter;
  const rest = newOwner(document.root);
  const unused = document.components.filter(
    ([name, node]) => !schemas.seen.has(node) && !(document.isOwn && name === 'Problem'),
  );
  for (const [name, node] of unused) {
    converter.use(schemas.of([node]), { owner: rest, side: 'response', name });
  }
  converter.finish();
  const webhooks = document.root.get('webhooks') ?? document.root.get('x-webhooks');
  if (webhooks?.members?.size) {
    findings.lose(
      rest,
      webhooks,
      'the IDL does not support webhooks, so only the named schemas that they use are imported',
    );
  }

  const rpcs = converted.flatMap(({ rpc }) => rpc ?? []);
  const requests = rpcs.map(({ request }) => request).filter(isDeclaration);
  if (!document.isOwn) dropPatchDefaults(rpcs);
  relaxUnions(converter, reachedBy([...rpcs, rest]), reachedBy([...requests, rest]));
  return {
    files: layOut({ document, findings, rpcs, schemes: security.schemes, rest }),
    converted,
    rest,
    findings,
  };
}

/** Marks what the diagnostics are about, so that the next round does without it. Tells if any is new. */
function reject(
  diagnostics: readonly Diagnostic[],
  { files, converted }: Attempt,
  rejected: Rejected,
): boolean {
  const before = rejected.schemas.size + rejected.operations.size;
  const reasons = new Map<Owner, string>();
  for (const { location, message } of diagnostics) {
    const owner = location && files.map(({ owners }) => owners.get(location)).find(Boolean);
    if (owner && !reasons.has(owner)) {
      reasons.set(owner, `the IDL compiler rejected the result: ${oneLine(message)}`);
    }
  }
  for (const [owner, reason] of reasons) {
    const { key } = owner as Partial<Declaration>;
    if (key === undefined || rejected.schemas.has(key)) continue;
    rejected.schemas.set(key, reason);
    reasons.delete(owner);
  }
  for (const { operation, rpc } of reasons.size > 0 ? converted : []) {
    const owners = rpc ? [rpc, ...reachedBy([rpc])] : [];
    const reason = owners.map((owner) => reasons.get(owner)).find(Boolean);
    if (reason) rejected.operations.set(operation, reason);
  }
  return rejected.schemas.size + rejected.operations.size > before;
}

function lossesOf(owner: Owner): Loss[] {
  return [...new Set([owner, ...reachedBy([owner])].flatMap(({ losses }) => [...losses]))];
}

function account(
  { converted, rest, findings }: Attempt,
  others: readonly Diagnostic[],
): Omit<Imported, 'files' | 'api'> {
  const reported = new Map<Loss, ReportedLoss>();
  const diagnostics = [...others, ...findings.warnings];

  function report(loss: Loss, route?: string): ReportedLoss {
    const known = reported.get(loss);
    if (known) return known;
    const finding = describe(loss);
    diagnostics.push(
      route === undefined
        ? importMessages.loss(finding)
        : importMessages.skipped({ ...finding, route }),
    );
    const result = {
      message: loss.reason,
      file: finding.at.path,
      line: finding.at.line,
      pointer: loss.node.pointer,
    };
    reported.set(loss, result);
    return result;
  }

  const operations = converted.map(
    ({ operation: { method, path }, rpc, skip }): ImportedOperation => {
      if (skip) {
        return {
          method,
          path,
          state: 'skipped',
          losses: [report(skip, oneLine(`${method} ${path}`))],
        };
      }
      const losses = lossesOf(rpc).map((loss) => report(loss));
      return { method, path, state: losses.length > 0 ? 'approximate' : 'exact', losses };
    },
  );
  for (const loss of lossesOf(rest)) report(loss);
  return { operations, lossCount: reported.size, diagnostics: inReadingOrder(diagnostics) };
}
