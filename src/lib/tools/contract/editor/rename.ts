import { formatLocation } from '../../../base/diagnostics/format.js';
import { groupBy } from '../../../base/group-by.js';
import { isName } from '../../idl/syntax/tokens.js';
import { compareApis } from '../diff/rpcs.js';
import { annotationOf, type Definition } from './definitions.js';
import { occurrencesOf } from './navigation.js';
import { placeKey, type Occurrence } from './occurrences.js';
import { Project } from './project.js';
import type { Edit } from './source.js';
import { pinsFor, rejectIfNameIsSent, RenameError } from './wire-pins.js';

/** Throws a `RenameError` if no new name would do. `projects` are all that hold the target. */
export function checkRenamable(projects: readonly Project[], target: Definition): void {
  for (const project of projects) {
    const error = firstError(project);
    // Only a whole model shows every use of the name, and what it means on the wire.
    if (error) throw new RenameError(`Fix the project's errors before renaming. ${error}`);
    rejectIfNameIsSent(project.names, target);
  }
}

/** The edits that give the target a new name and keep the wire. `checkOutcome` must pass them. */
export function rename(projects: readonly Project[], target: Definition, newName: string): Edit[] {
  checkRenamable(projects, target);
  if (newName === target.name.text) return [];
  if (!isName(newName)) {
    const rule = "Use ASCII letters, digits, '_' and '.', and start with a letter or '_'";
    throw new RenameError(`'${newName}' is not a valid name. ${rule}.`);
  }

  const { changed, keptParameters } = sortOccurrences(projects, target);
  const pins = projects.flatMap((project) =>
    pinsFor(project.names, target, unboundName(project, target, keptParameters)),
  );
  return [
    ...changed.map(({ word: { file, start, end } }) => ({ file, start, end, newText: newName })),
    // Projects that share a file each ask for the same pins in it.
    ...new Map(pins.map((pin) => [[pin.file.path, pin.start, pin.newText].join(), pin])).values(),
  ];
}

/** Compiles the outcome and compares it with the project as it is. Throws a `RenameError`. */
export function checkOutcome(project: Project, edits: readonly Edit[]): void {
  const objection = objectionTo(project, edits);
  if (objection) throw new RenameError(`This rename ${objection}`);
}

/**
 * A place stays as it is if it calls a field by another name, or stands for several fields. A
 * field's path parameters and its `path="…"` must agree, so they change together or not at all.
 */
function sortOccurrences(
  projects: readonly Project[],
  target: Definition,
): { changed: Occurrence[]; keptParameters: Occurrence[] } {
  const others = projects
    .flatMap(({ occurrences }) => occurrences)
    .filter((each) => each.target !== target);
  const shared = new Set(others.map(placeKey));
  const canChange = (occurrence: Occurrence): boolean =>
    target.kind !== 'field' ||
    (occurrence.word.text === target.name.text && !shared.has(placeKey(occurrence)));

  const all = occurrencesOf(projects, target);
  const groups = groupBy(all, ({ role }) => role === 'parameter' || role === 'binding');
  const inPaths = groups.get(true) ?? [];
  const changed = (groups.get(false) ?? []).filter(canChange);
  if (inPaths.every(canChange)) return { changed: [...changed, ...inPaths], keptParameters: [] };
  return { changed, keptParameters: inPaths.filter(({ role }) => role === 'parameter') };
}

/** The path parameter that would no longer find the field, by its JSON key or by its `path`. */
function unboundName(
  { names }: Project,
  field: Definition,
  parameters: readonly Occurrence[],
): string | undefined {
  if (annotationOf(field, 'path')) return undefined;
  const key = (names.modelsOfField(field)[0]?.jsonName ?? field.name.text).toLowerCase();
  return parameters.map(({ word }) => word.text).find((name) => name.toLowerCase() !== key);
}

function objectionTo(before: Project, edits: readonly Edit[]): string | undefined {
  const after = new Project(before.sources.map((source) => source.edited(edits)));
  const error = firstError(after);
  if (error) return `would cause an error. ${error}`;
  if (useCounts(before) !== useCounts(after)) {
    return 'would change what another name in the project refers to.';
  }
  const changes = compareApis(before.checked.draft, after.checked.draft);
  const change = changes.find(
    ({ level, kind }) => level !== 'safe' || kind === 'operation-id-changed',
  );
  if (change) {
    return `would change the API for existing clients. ${change.subject}: ${change.message}.`;
  }
  const [old, now] = [namesOnWire(before), namesOnWire(after)];
  const lost = old.find((name, index) => name !== now[index]);
  return lost && `would break existing clients, because the name '${lost}' is sent over HTTP.`;
}

/** `diff` compares only what an rpc reaches, but every type gets a reader and a writer. */
function namesOnWire({ checked: { draft } }: Project): (string | undefined)[] {
  const inTypes = draft.types.flatMap((type) =>
    type.kind === 'union'
      ? type.members.flatMap(({ tags }) => tags)
      : type.fields.flatMap(({ jsonName, responseHeader }) => [jsonName, responseHeader]),
  );
  return [...inTypes, ...draft.errors.map(({ problemType }) => problemType)];
}

/** They differ where the new name hides another, as a type called `date` hides the built-in. */
function useCounts({ names, occurrences }: Project): string {
  const uses = occurrences.filter(({ role }) => role !== 'binding');
  const byTarget = groupBy(uses, ({ target }) => target);
  return names.all.map((definition) => byTarget.get(definition)?.length ?? 0).join();
}

function firstError({ diagnostics }: Project): string | undefined {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  const place = error?.location ? `${formatLocation(error.location)}: ` : '';
  return error && place + error.message;
}
