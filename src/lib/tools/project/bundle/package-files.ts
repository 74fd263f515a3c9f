import fs from 'node:fs';
import { projectMessages } from '../../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { isInstalled, packageOf } from '../../ts-program/package-json.js';

const OPENS_OWN_FILE =
  /(?:join|resolve)\)?\(\s*(?:__dirname|import\.meta\.dirname)|__dirname\s*\+|\$\{__dirname\}|new URL\(\s*['"`]\.[^)]*import\.meta\.url/;

/**
 * The build takes care of the files that pino opens. gRPC, which OpenTelemetry brings, opens its own
 * only for its optional channelz and ORCA services.
 */
const HANDLED = new Set(['pino', 'thread-stream', '@grpc/grpc-js']);

/** A warning for each bundled package that looks for files beside its code, where none will be. */
export function packagesThatOpenFiles(bundledFiles: Iterable<string>): Diagnostic[] {
  const names = [...bundledFiles]
    .filter((file) => isInstalled(file) && /\.[cm]?js$/.test(file) && fs.existsSync(file))
    .filter((file) => OPENS_OWN_FILE.test(fs.readFileSync(file, 'utf8')))
    .flatMap((file) => packageOf(file)?.manifest.name ?? [])
    .filter((name) => !HANDLED.has(name));
  const hint = 'if it needs them, name it in build.external in gs.json';
  return [...new Set(names)].map((name) =>
    projectMessages.notBundled({ what: `any file that ${name} reads from its own folder`, hint }),
  );
}
