import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { readText } from '../../base/read-text.js';
import { shadowing, type Probe } from '../../runtime/app/probes.js';
import { languageOf } from '../codegen/targets.js';
import { cachedHttp, type Route } from './cached-http.js';
import type { HttpEntry, ProjectFile } from './project-file.js';

const ADDS_PREFIX = /\.(?:group|mount)\(\s*(?!['"`]\/?['"`])/;

/**
 * The rpcs that the app serves at the paths that the IDL gives them. If a file adds generated routes
 * and also has a prefix, only running it would tell, so there are none. The app reports those.
 */
export async function servedRpcs(
  { root, http }: ProjectFile,
  sources: readonly string[],
): Promise<readonly Route[]> {
  const servers = http.filter(isTypeScriptServer);
  const mayBePrefixed = (text: string): boolean =>
    text.includes('.service(') && ADDS_PREFIX.test(text);
  if (servers.length === 0 || sources.some((file) => mayBePrefixed(readText(file).text))) return [];
  const routes: Route[] = [];
  for (const entry of servers) {
    // The errors of a broken IDL are reported with the generated code.
    await cachedHttp(root, entry).then((plan) => routes.push(...plan.routes), diagnosticsOf);
  }
  return routes;
}

function isTypeScriptServer(entry: HttpEntry): boolean {
  const { server, client, openapi } = entry;
  const language = languageOf(entry.language, entry.go_package);
  return (server === true || !(client || openapi)) && language === 'typescript';
}

export function shadowedRpcs(rpcs: readonly Route[], probes: readonly Probe[]): Diagnostic[] {
  return rpcs.flatMap(({ method, path, fullName, location }) => {
    const shadowed = shadowing(probes, { method, path, name: fullName });
    return shadowed ? [appMessages.shadowedRoute({ ...shadowed, at: location })] : [];
  });
}
