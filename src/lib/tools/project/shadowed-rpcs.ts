import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { readText } from '../../base/read-text.js';
import { shadowing, type Probe } from '../../runtime/app/probes.js';
import type { Rpc } from '../idl/model.js';
import type { HttpEntry, ProjectFile } from './project-file.js';

const ADDS_PREFIX = /\.(?:group|mount)\(\s*(?!['"`]\/?['"`])/;

/**
 * The rpcs that the app serves at the paths that the IDL gives them. If a file adds generated routes
 * and also has a prefix, only running it would tell, so there are none. The app reports those.
 */
export async function servedRpcs(
  { http }: ProjectFile,
  sources: readonly string[],
): Promise<readonly Rpc[]> {
  const servers = http.filter(isTypeScriptServer);
  const mayBePrefixed = (text: string): boolean =>
    text.includes('.service(') && ADDS_PREFIX.test(text);
  if (servers.length === 0 || sources.some((file) => mayBePrefixed(readText(file).text))) return [];
  const { compileInputs } = await import('../importer/compile-inputs.js');
  const compiled = await Promise.all(servers.map(({ idl }) => compileInputs(idl)));
  return compiled.flatMap(({ api }) => api?.rpcs ?? []);
}

function isTypeScriptServer({ server, client, openapi, language, go_package }: HttpEntry): boolean {
  return (server === true || !(client || openapi)) && language !== 'go' && go_package === undefined;
}

export function shadowedRpcs(rpcs: readonly Rpc[], probes: readonly Probe[]): Diagnostic[] {
  return rpcs.flatMap(({ method, path, fullName, location }) => {
    const shadowed = shadowing(probes, { method, path, name: fullName });
    return shadowed ? [appMessages.shadowedRoute({ ...shadowed, at: location })] : [];
  });
}
