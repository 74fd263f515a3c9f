export const DEFAULT_INPUT =
  'The default is the IDL listed in gs.json, or else the current folder.';

/** The inputs of each project that a command works on: those given, or else the defaults. */
export async function projectsFor(inputs: readonly string[]): Promise<(readonly string[])[]> {
  if (inputs.length > 0) return [inputs];
  const { findProject } = await import('../../lib/tools/project/project-file.js');
  // A server and a client are often generated from one IDL, by two entries.
  const entries = findProject(process.cwd()).http;
  const projects = new Map(entries.map(({ idl }) => [JSON.stringify(idl.toSorted()), idl]));
  return projects.size > 0 ? [...projects.values()] : [['.']];
}
