import { pathToFileURL } from 'node:url';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { formatDiagnostics } from '../../base/diagnostics/format.js';
import { displayPath } from '../../base/file-system.js';
import { INSPECTOR, INTERCEPTOR } from '../../runtime/app/cli-bridge.js';
import type { Description, Inspection, Inspector } from '../../runtime/app/cli-bridge.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { precompileDecorators } from '../ts-program/decorator-metadata.js';
import type { Precompiled } from '../ts-program/emit-decorated.js';
import { otherFrameworkOf } from './other-framework.js';
import { preloadUrl } from './preloads.js';
import { requireApp, type ProjectFile } from './project-file.js';

export interface LoadedApp {
  /** The layers as this app would read them, with its bound keys and declared secrets. */
  layers(options: LoadOptions): LoadOptions;
  inspect(options: LoadOptions): Promise<Inspection>;
  describe(options: LoadOptions): Promise<Description>;
}

/** Imports the app's module into this process. An app that tries to start is held back. */
export async function loadApp(project: ProjectFile): Promise<LoadedApp> {
  requireApp(project);
  await rejectOtherFramework(project);
  const file = project.app;
  const precompiled = await precompileDecorators(file, 'node');
  const app = await runUserCode(file, () => importApp(file, precompiled));
  const inspector = Reflect.get(Object(app), INSPECTOR) as Inspector | undefined;
  if (!inspector) {
    const hint = 'add this line at its end: export default app';
    const reason = 'does not export an app from createApp() as its default export';
    throw new DiagnosticError([projectMessages.badApp({ path: displayPath(file), reason, hint })]);
  }

  const own = inspector.layers();
  // A missing folder or file of the app's own is skipped, unlike one that a flag names.
  const withOwn = (options: LoadOptions): LoadOptions => ({
    ...own,
    ...options,
    dirs: [...(own.dirs ?? []), ...(options.dirs ?? [])],
    files: [...(own.files ?? []), ...(options.files ?? [])],
    mayBeMissing: [...(own.dirs ?? []), ...(own.files ?? [])],
  });
  const inspectLayers = (layers: LoadOptions): Promise<Inspection> =>
    runUserCode(file, () => inspector.inspect({ ...layers, boundKeys: undefined }));
  return {
    inspect: (options) => inspectLayers(withOwn(options)),
    describe: (options) =>
      runUserCode(file, () => {
        if (inspector.describe) return inspector.describe(withOwn(options));
        throw new Error('its gs-toolchain is too old to describe its configuration');
      }),
    layers: (options) => ({
      ...withOwn(options),
      boundKeys: async (layers) => (await inspectLayers(layers)).bound,
    }),
  };
}

async function rejectOtherFramework(project: ProjectFile): Promise<void> {
  const framework = await otherFrameworkOf(project);
  if (framework === undefined) return;
  const path = displayPath(project.app);
  const reason = `was not loaded, because it uses ${framework} and does not import createApp()`;
  const hint =
    'to check only generated files, run gs gen --check; to load a file anyway, set "app" in gs.json';
  throw new DiagnosticError([projectMessages.badApp({ path, reason, hint })]);
}

async function importApp(file: string, precompiled: Precompiled): Promise<unknown> {
  await import(preloadUrl('typescript'));
  if (Object.keys(precompiled).length > 0) {
    const { hookLoading } = (await import(preloadUrl('hook-loading'))) as {
      hookLoading: (settings: { precompiled: Precompiled }) => void;
    };
    hookLoading({ precompiled });
  }
  const started = new Promise((resolve) => Reflect.set(globalThis, INTERCEPTOR, resolve));
  const exported = import(pathToFileURL(file).href).then(
    // In a CommonJS project the default export is one level deeper.
    ({ default: app }: { default?: { default?: unknown } }) => app?.default ?? app,
  );
  return Promise.race([started, exported]);
}

/** What the user's code prints goes to stderr, and what it throws becomes a diagnostic. */
async function runUserCode<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  const path = displayPath(file);
  const write = process.stdout.write.bind(process.stdout);
  function onExit(): void {
    const reason = 'ended the process, or never finished loading';
    process.stderr.write(formatDiagnostics([projectMessages.badApp({ path, reason })]));
    process.exitCode = 1;
  }

  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.once('exit', onExit);
  try {
    return await work();
  } catch (error) {
    const reason = `failed: ${describeFailure(error)}`;
    const lacksExport = reason.includes('does not provide an export named');
    const hint = lacksExport
      ? "if that name is a type, import it with 'import type'; run tsc to find the line"
      : undefined;
    throw new DiagnosticError([projectMessages.badApp({ path, reason, hint })]);
  } finally {
    process.stdout.write = write;
    process.off('exit', onExit);
  }
}

/** The message, and the innermost place in the user's own code. */
function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const frame = error.stack
    ?.split('\n')
    .find(
      (line) => /^\s+at /.test(line) && line.includes(process.cwd()) && !/node_modules/.test(line),
    );
  return frame ? `${error.message}\n  ${frame.trim()}` : error.message;
}
