import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Presence } from '../model.js';
import { locate } from '../syntax/tree.js';
import type { DeclarationNode, FieldNode, TypeNode, Word } from '../syntax/tree.js';
import type { Scope } from './scope.js';

const PIN_HINT =
  'in meta.json, set "presence": "implicit" to give such a field its zero value when it is missing, ' +
  'or "presence": "explicit" to leave it absent';

/** What a bare field means, going by the markers that the project uses. */
export function inferPresence(scope: Scope): Presence {
  const fields = scope.declarations.flatMap(fieldsOf);
  const modifier = fields.map((field) => field.modifier ?? field.nullable).find(Boolean);
  if (!modifier) return 'implicit';

  const question = findQuestion(scope.declarations.flatMap(typesOf));
  if (question) {
    const other = formatLocation(locate(question));
    const at = locate(modifier);
    scope.report(idlMessages.mixedPresence({ word: modifier.text, other, at, hint: PIN_HINT }));
  }
  return 'explicit';
}

function fieldsOf(node: DeclarationNode): readonly FieldNode[] {
  const hasFields = node.kind === 'struct' || node.kind === 'oneof' || node.kind === 'error';
  return (hasFields && node.body?.members) || [];
}

function typesOf(node: DeclarationNode): TypeNode[] {
  if (node.kind === 'instance') return [node.target];
  if (node.kind === 'union') return node.body.members.map(({ type }) => type);
  if (node.kind === 'service') return node.body.members.flatMap(typesOf);
  if (node.kind !== 'rpc') return fieldsOf(node).map((field) => field.type);
  return [node.request, ...node.responses.map(({ type }) => type)].filter((type) => !!type);
}

function findQuestion(types: readonly TypeNode[]): Word | undefined {
  for (const type of types) {
    const question = type.question ?? findQuestion(type.arguments);
    if (question) return question;
  }
  return undefined;
}
