import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import { DiagnosticError, diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { errorCode, failureReason } from '../../../base/file-system.js';
import { runOnChange } from '../../../base/watch.js';
import { watchedInputs } from '../../codegen/http-gen.js';
import type { Api } from '../../idl/model.js';
import { readProject } from '../../idl/project.js';
import { compileInputs } from '../../importer/compile-inputs.js';
import { changeCountOf, isDocument } from '../../importer/document-files.js';
import { sampleRouter, type SampleRouter } from './sample-router.js';

const HOST = '127.0.0.1';

export interface Served {
  readonly api: Api;
  readonly url: string;
  readonly docsUrl: string;
  readonly warnings: readonly Diagnostic[];
}

export interface ServeOptions {
  /** The folders and files of each project. */
  readonly projects: readonly (readonly string[])[];
  /** That of the first project; the others take those after it. With 0, any free ones. */
  readonly port: number;
  readonly seed: number;
  readonly signal: AbortSignal;
  readonly onStart: (served: Served) => void;
  readonly onReload: (served: Served) => void;
  /** A change broke the IDL, and the last good one is still served. */
  readonly onBroken: (diagnostics: readonly Diagnostic[]) => void;
  readonly onResponse: (method: string, url: string, status: number) => void;
  readonly onError: (error: unknown) => void;
}

/** Serves until the signal aborts. Throws if an IDL is broken at the start, or a port is taken. */
export async function serveIdl(options: ServeOptions): Promise<void> {
  const { projects, port } = options;
  const servers: SampleServer[] = [];
  try {
    for (const [index, inputs] of projects.entries()) {
      const seen = snapshotOf(inputs);
      const server = new SampleServer(inputs, options, seen, await load(inputs, options.seed));
      servers.push(server);
      await server.listen(port && port + index);
    }
    for (const server of servers) options.onStart(server.served);
    await Promise.all(servers.map((server) => server.watch()));
  } finally {
    for (const server of servers) server.close();
  }
}

type Loaded = SampleRouter & { readonly api: Api };

async function load(inputs: readonly string[], seed: number): Promise<Loaded> {
  const { api, diagnostics } = await compileInputs(inputs);
  if (!api) throw new DiagnosticError(diagnostics);
  const loaded = await sampleRouter(api, seed);
  return { ...loaded, api, warnings: [...diagnostics, ...loaded.warnings] };
}

function snapshotOf(inputs: readonly string[]): string {
  return JSON.stringify(inputs.some(isDocument) ? inputs.map(changeCountOf) : readProject(inputs));
}

/** A key in the query must not reach the log. */
function withoutCredentials(url: string, { schemes }: Api): string {
  const keys = schemes.filter((scheme) => scheme.in === 'query').map(({ parameter }) => parameter);
  const [path = '', ...rest] = url.split('?');
  if (keys.length === 0 || rest.length === 0) return url;
  const pairs = rest
    .join('?')
    .split('&')
    .map((pair) => {
      const [name = ''] = new URLSearchParams(pair).keys();
      return keys.includes(name) ? `${name}=***` : pair;
    });
  return `${path}?${pairs.join('&')}`;
}

class SampleServer {
  readonly #inputs: readonly string[];
  readonly #options: ServeOptions;
  readonly #server: Server;
  /** The files as they were last read, good or broken. */
  #seen: string;
  #loaded: Loaded;

  constructor(inputs: readonly string[], options: ServeOptions, seen: string, loaded: Loaded) {
    this.#inputs = inputs;
    this.#options = options;
    this.#seen = seen;
    this.#loaded = loaded;
    this.#server = createServer((req, res) => {
      const { method = 'GET', url = '/' } = req;
      const { api, router, docsPath } = this.#loaded;
      if (!url.startsWith(`${docsPath}/`)) {
        res.once('close', () =>
          options.onResponse(method, withoutCredentials(url, api), res.statusCode),
        );
      }
      router(req, res);
    });
  }

  get served(): Served {
    const { api, docsPath, warnings } = this.#loaded;
    const url = `http://${HOST}:${(this.#server.address() as AddressInfo).port}`;
    return { api, url, docsUrl: url + docsPath, warnings };
  }

  async listen(port: number): Promise<void> {
    try {
      await once(this.#server.listen(port, HOST), 'listening');
    } catch (error) {
      const reason = errorCode(error) === 'EADDRINUSE' ? 'it is in use' : failureReason(error);
      const hint = 'choose a different port with --port, or any free port with --port 0';
      throw new DiagnosticError([idlCommandMessages.cannotListen({ port, reason, hint })]);
    }
  }

  watch(): Promise<void> {
    const { signal, onError } = this.#options;
    return runOnChange({ ...watchedInputs(this.#inputs), signal, onError }, () => this.#reload());
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #reload(): Promise<void> {
    const seen = snapshotOf(this.#inputs);
    if (seen === this.#seen) return;
    this.#seen = seen;
    try {
      this.#loaded = await load(this.#inputs, this.#options.seed);
      this.#options.onReload(this.served);
    } catch (error) {
      this.#options.onBroken(diagnosticsOf(error));
    }
  }
}
