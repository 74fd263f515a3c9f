import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { GeneratedOutput } from '../../base/generated-files.js';
import { languageOf } from '../codegen/targets.js';
import type { Rpc } from '../idl/model.js';
import { filesOfDocument, followDocument, isDocument } from '../importer/document-files.js';
import { importExtension } from '../ts-program/import-extension.js';
import { cached } from './cache.js';
import type { HttpEntry } from './project-file.js';

const LONGEST_LINE = 1000;

export type Route = Pick<Rpc, 'method' | 'path' | 'fullName' | 'location'>;

interface HttpPlan {
  readonly output: GeneratedOutput;
  readonly warnings: readonly Diagnostic[];
  readonly routes: readonly Route[];
  /** If the input is an OpenAPI document, the files that it was read from. */
  readonly documentFiles: readonly string[];
}

/** As `planHttpGen`, without loading the IDL's compiler if nothing has changed. */
export async function cachedHttp(root: string, entry: HttpEntry): Promise<HttpPlan> {
  // The Go target also reads the Go files beside its output.
  if (languageOf(entry.language, entry.go_package) === 'go') return planFor(entry);
  const document = entry.idl.find(isDocument);
  let isComputed = false;
  const plan = await cached(root, {
    kind: 'http',
    output: entry.output,
    inputs: () => [entry, importExtension(entry.output)],
    compute() {
      isComputed = true;
      return planFor(entry);
    },
  });
  if (document !== undefined && !isComputed) followDocument(document, plan.documentFiles);
  return plan;
}

async function planFor(entry: HttpEntry): Promise<HttpPlan> {
  const { planHttpGen } = await import('../codegen/http-gen.js');
  const options = { ...entry, inputs: entry.idl, goPackage: entry.go_package };
  const { output, warnings, rpcs } = await planHttpGen(options);
  const documentFiles = entry.idl.flatMap(filesOfDocument);
  return { output, warnings, routes: rpcs.map(routeOf), documentFiles };
}

function routeOf({ method, path, fullName, location }: Rpc): Route {
  // A minified document is one line, which must not be stored once for each rpc.
  const { lineText = '', ...place } = location;
  return { method, path, fullName, location: lineText.length > LONGEST_LINE ? place : location };
}
