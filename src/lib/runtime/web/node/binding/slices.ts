// Libraries such as zod keep every issue that they find, at hundreds of bytes each, and cannot be
// told to stop. So a large value is tried in slices first, and rejected if one has many mistakes.
import { setImmediate } from 'node:timers/promises';
import { pathOf, type SchemaIssue, type StandardSchema } from './standard-schema.js';

/** About how many values one slice holds. */
const SLICE_SIZE = 10_000;
/** A list up to this long may be a tuple, so its items keep their places. */
const MAX_TUPLE = 100;
/** How many of an object's keys are searched for texts and numbers that may tell its type. */
const MAX_TAGS = 100;

type Container = Record<string, unknown>;

/** A copy of a value that leaves out all but some members of one object or list in it. */
interface Slice {
  readonly value: unknown;
  /** The keys from the copy's root to that object or list. */
  readonly path: readonly string[];
  /** The same in the whole value. */
  readonly wholePath: readonly string[];
  /** The members that were kept: the key in the whole value, by the key in the copy. */
  readonly members: ReadonlyMap<string, string>;
}

export interface PlacedIssue {
  readonly issue: SchemaIssue;
  /** Where it is in the whole value. */
  readonly path: string[];
}

/** The issues of each slice of a large value. A small value has no slices. */
export async function* issuesBySlice(
  schema: StandardSchema,
  value: unknown,
): AsyncGenerator<PlacedIssue[]> {
  const large = new Set<unknown>();
  // A generated schema stops by itself.
  if (schema['~standard'].vendor === 'gs' || measure(value, large) <= SLICE_SIZE) return;
  for (const slice of slicesOf(value as Container, large)) {
    const issues = await issuesOf(schema, slice.value);
    yield issues.flatMap((issue) => (isRefinement(issue) ? [] : place(issue, slice)));
    // Other requests get a turn.
    await setImmediate();
  }
}

async function issuesOf(schema: StandardSchema, value: unknown): Promise<readonly SchemaIssue[]> {
  try {
    return (await schema['~standard'].validate(value)).issues ?? [];
  } catch {
    // A transform may need what the slice leaves out. A real failure comes again with the whole value.
    return [];
  }
}

/** A user's own check may compare an item with one that the slice leaves out. */
function isRefinement(issue: SchemaIssue): boolean {
  const { code, type } = issue as { code?: unknown; type?: unknown };
  return code === 'custom' || code === 'predicate' || /check|raw_transform/.test(String(type));
}

/** An issue outside the members that were kept may only come from the slicing, and is dropped. */
function place(issue: SchemaIssue, { path, wholePath, members }: Slice): PlacedIssue[] {
  const keys = pathOf(issue);
  const [key, ...inner] = keys.slice(path.length);
  const member = key === undefined ? undefined : members.get(key);
  if (member === undefined || path.some((step, depth) => step !== keys[depth])) return [];
  return [{ issue, path: [...wholePath, member, ...inner] }];
}

function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || prototype === Object.prototype;
}

/** Counts the values in `value`, and adds to `large` each container that is too large for a slice. */
function measure(value: unknown, large: Set<unknown>): number {
  if (!isContainer(value)) return 1;
  let size = 1;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    size += measure(member, large);
  }
  if (size > SLICE_SIZE) large.add(value);
  return size;
}

function* slicesOf(container: Container, large: Set<unknown>): Generator<Slice> {
  const keys = Array.isArray(container) ? undefined : Object.keys(container);
  const count = keys?.length ?? (container['length'] as number);
  const tags = keys?.slice(0, MAX_TAGS).filter((key) => !isContainer(container[key])) ?? [];
  const keep = (members: [string, unknown][]): Slice => sliceWith(container, tags, members);
  let group: [string, unknown][] = [];
  let size = 0;
  for (let index = 0; index < count; index++) {
    const key = keys?.[index] ?? String(index);
    const member = container[key];
    if (large.has(member)) {
      for (const inner of slicesOf(member as Container, large)) {
        const { value, members } = keep([[key, inner.value]]);
        const path = [...members.keys(), ...inner.path];
        yield { value, path, wholePath: [key, ...inner.wholePath], members: inner.members };
      }
      continue;
    }
    group.push([key, member]);
    size += measure(member, large);
    if (size < SLICE_SIZE) continue;
    yield keep(group);
    [group, size] = [[], 0];
  }
  if (group.length > 0) yield keep(group);
}

function sliceWith(container: Container, tags: string[], kept: [string, unknown][]): Slice {
  const here = { path: [], wholePath: [] };
  if (Array.isArray(container) && container.length > MAX_TUPLE) {
    const members = new Map(kept.map(([key], index) => [String(index), key]));
    return { ...here, members, value: kept.map(([, member]) => member) };
  }
  const members = new Map(kept.map(([key]) => [key, key]));
  const copy = Object.fromEntries([...tags.map((key) => [key, container[key]] as const), ...kept]);
  const value = Array.isArray(container) ? Array.from(container, (_, index) => copy[index]) : copy;
  return { ...here, members, value };
}
