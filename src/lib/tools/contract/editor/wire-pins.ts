// What a name decides on the wire, and the edits that write it down before the name changes.
import type { FieldNode, Span, UnionMemberNode } from '../../idl/syntax/tree.js';
import { leafOf } from '../../idl/types.js';
import { annotationOf, annotationsOf, type Definition, type DefinitionOf } from './definitions.js';
import type { Names } from './names.js';
import { textOf, type Edit } from './source.js';

/** A rename that cannot be made. Its message is shown to the user. */
export class RenameError extends Error {}

/** Throws if the name is sent and nothing in the IDL can stand in for it. */
export function rejectIfNameIsSent(names: Names, target: Definition): void {
  const { draft } = names.checked;
  const name = target.name.text;
  if (target.kind === 'scheme' && names.modelOf(target, draft.schemes)?.kind === 'basic') {
    throw new RenameError(
      `Renaming ${name} would change responses: the name of a basic scheme is sent as the realm in the WWW-Authenticate header.`,
    );
  }
  if (target.kind !== 'enumMember') return;
  const holders = [
    ...draft.namedTypes.map(({ name: holder, base }) => ({ holder, type: base })),
    ...draft.types.flatMap((owner) =>
      owner.fields.map(({ name: field, type }) => ({ holder: `${owner.name}.${field}`, type })),
    ),
  ];
  const byName = holders.find(({ type }) => {
    const leaf = leafOf(type);
    return (
      leaf.kind === 'enum' && leaf.asString && leaf.declaration.name === target.parent?.name.text
    );
  });
  if (!byName) return;
  throw new RenameError(
    `Renaming ${name} would break existing clients: ${byName.holder} has enum_as_string, so the member's name is sent over HTTP.`,
  );
}

/** `pathName` is a path parameter that keeps its name, and is bound by the field's name alone. */
export function pinsFor(names: Names, target: Definition, pathName: string | undefined): Edit[] {
  if (target.kind === 'field') return fieldPins(target, pathName);
  if (target.kind === 'error') return errorPins(names, target);
  if (target.kind === 'rpc') return operationPins(names, target);
  if (target.kind === 'service') return target.children.flatMap((rpc) => operationPins(names, rpc));
  const isType = names.symbol(target.name.text) === target && target.kind !== 'const';
  return isType ? typePins(names, target.name.text) : [];
}

function fieldPins(field: DefinitionOf<'field'>, pathName?: string): Edit[] {
  const name = field.name.text;
  const json = annotationOf(field, 'json');
  const edits: Edit[] = [];
  // `json=",non-omitempty"` has an option, but no key.
  if (json?.value?.kind === 'string' && /^"\s*[,"]/.test(json.value.text)) {
    edits.push(insertion(json, json.value.start + 1, name));
  }
  const header = annotationOf(field, 'response_header');
  if (header && (header.value?.text ?? 'true') === 'true') {
    edits.push({
      file: header.file,
      start: header.name.end,
      end: header.end,
      newText: `="${name}"`,
    });
  }
  const added = { json: json ? undefined : name, path: pathName };
  return [...edits, ...annotate(field, added)];
}

function errorPins(names: Names, target: Definition): Edit[] {
  const error = names.modelOf(target, names.checked.draft.errors);
  if (error?.problemType === undefined) return [];
  // With no one status to take its title from, a problem has the words of its name.
  const isTitledByName = typeof error.status !== 'number' && !annotationOf(target, 'title');
  return annotate(target, {
    type: annotationOf(target, 'type') ? undefined : error.problemType,
    title: isTitledByName ? error.title : undefined,
  });
}

function operationPins(names: Names, target: Definition): Edit[] {
  if (annotationOf(target, 'operation_id')) return [];
  const rpc = names.modelOf(target, names.checked.draft.rpcs);
  return annotate(target, { operation_id: rpc?.operationId });
}

/** A type's name is its key in a oneof of types, and its tag in a union that gives it none. */
function typePins(names: Names, name: string): Edit[] {
  const isIt = ({ type }: FieldNode | UnionMemberNode): boolean => type.name.text === name;
  const keys = names
    .ofKind('oneof')
    .flatMap((oneof) =>
      oneof.node.body.members
        .filter((member) => !member.name && isIt(member))
        .flatMap((node) => fieldPins({ ...oneof, kind: 'field', node, name: node.type.name })),
    );
  const tags = names
    .ofKind('union')
    .filter((union) => annotationOf(union, 'tag'))
    .flatMap(({ node }) => node.body.members.filter((each) => each.tags.length === 0 && isIt(each)))
    .map((member) => insertion(member, member.end, ` = "${name}"`));
  return [...keys, ...tags];
}

/** Adds those of the annotations that have a value, in the layout of the ones that are there. */
function annotate(owner: Definition, values: Record<string, string | undefined>): Edit[] {
  const added = Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${JSON.stringify(value)}`,
  );
  if (added.length === 0) return [];
  const { node } = owner;
  const last = annotationsOf(owner).at(-1);
  if (!last) {
    const hasParentheses = textOf(node).endsWith(')');
    const text = added.join(', ');
    return [
      hasParentheses
        ? insertion(node, node.end - 1, text)
        : insertion(node, node.end, ` (${text})`),
    ];
  }

  const { column, lineText = '' } = last.file.locate(last.start);
  const indent = lineText.slice(0, column - 1);
  const rest = lineText.slice(column - 1 + last.end - last.start);
  const hasOwnLine =
    indent.trim() === '' && /^[\s,;]*(\/\/|#|$)/.test(rest) && !textOf(last).includes('\n');
  const inline = owner.kind === 'rpc' ? '; ' : ', ';
  const separator = hasOwnLine ? `\n${indent}` : inline;
  const text = added.map((annotation) => separator + annotation).join('');
  return [insertion(last, last.end + (hasOwnLine ? rest.length : 0), text)];
}

function insertion({ file }: Span, offset: number, newText: string): Edit {
  return { file, start: offset, end: offset, newText };
}
