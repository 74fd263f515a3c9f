// A field with its presence, default and documentation.
import type { Node } from '../document/node.js';
import { quoted } from '../findings.js';
import type { Annotations, Member } from '../output/draft.js';
import { literal } from '../output/syntax.js';
import { noteOf, type Schema } from '../schemas/schema.js';
import type { Context, Use } from './context.js';

const LONGEST_NOTE = 120;

export interface FieldParts {
  readonly node: Node;
  readonly name: string;
  readonly schema: Schema;
  readonly use: Use;
  readonly isRequired: boolean;
  /** Those that say where it travels. */
  readonly annotations: Annotations;
}

/** Whether `json="…"` can say the key. */
export function isWritableKey(key: string): boolean {
  return key !== '' && key !== '-' && key === key.trim() && !key.includes(',');
}

export function fieldOf(context: Context, parts: FieldParts): Member {
  const { node, name, schema, use, isRequired } = parts;
  const own = [node, ...ownNodes(context, schema)];
  const given = noteOf(schema, 'default');
  // With a default, a required field could be left out.
  const value = given && !isRequired ? defaultOf(context, given, use) : undefined;
  const note =
    given && given.scalar !== null && value === undefined && !isRequired
      ? defaultNote(given, use)
      : undefined;
  const description = own.map((each) => each.text('description')?.trim()).find(Boolean);
  const presence = [isRequired && 'required', use.isNullable && 'nullable']
    .filter(Boolean)
    .join(' ');
  return {
    node,
    doc: [description, note].filter(Boolean).join('\n\n'),
    modifiers: presence || 'optional',
    type: use.type,
    name,
    value,
    annotations: {
      ...parts.annotations,
      ...use.annotations,
      example: exampleOf(own, use),
      deprecated: own.some((each) => each.looseFlag('deprecated')) || undefined,
    },
  };
}

/** The notes of a schema that has a name go on its own declaration. */
function ownNodes({ schemas }: Context, { nodes, roots }: Schema): Node[] {
  const near = new Set(roots.flatMap((root) => [root, ...root.items('allOf')]));
  return nodes.filter((node) => near.has(node) && schemas.nameOf(node) === undefined);
}

function defaultOf({ findings }: Context, given: Node, use: Use): string | undefined {
  const { scalar } = given;
  if (scalar === null) return undefined;
  if (scalar !== undefined && use.accepts?.(scalar)) return literal(scalar);
  if (use.empty && JSON.stringify(given.plain) === use.empty) return use.empty;
  if (!isWrong(given, use)) return undefined;
  return findings.warn(
    given,
    `the default ${quoted(JSON.stringify(given.plain))} does not match its schema, so it is left out`,
  );
}

function isWrong(given: Node, { accepts, type }: Use): boolean {
  if (typeof type !== 'object' || !('container' in type)) return accepts !== undefined;
  return !(type.container === 'map' ? given.members : given.list);
}

/** A default that the IDL cannot write is still worth knowing. */
function defaultNote(given: Node, use: Use): string | undefined {
  const text = JSON.stringify(given.plain);
  return isWrong(given, use) || text.length > LONGEST_NOTE ? undefined : `The default is ${text}.`;
}

export function exampleOf(nodes: readonly Node[], { accepts }: Use): string | number | undefined {
  const example = nodes
    .map((node) => node.get('example') ?? node.items('examples')[0])
    .find(Boolean)?.scalar;
  if (typeof example !== 'number' && typeof example !== 'string') return undefined;
  return String(example).length <= LONGEST_NOTE && accepts?.(example) ? example : undefined;
}
