import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Field, Presence, Type, Value } from '../model.js';
import type { RuleChecker } from '../rules/rule-checker.js';
import { stringValue } from '../syntax/literals.js';
import { locate, type FieldNode, type ValueNode, type Word } from '../syntax/tree.js';
import { ANY, hasLiterals, typeName, withoutNull } from '../types.js';
import { Annotations } from './annotations.js';
import { BINDINGS, checkWireNames } from './field-names.js';
import { checkPlaces, PLACE_ANNOTATIONS } from './field-places.js';
import { refineType } from './field-types.js';
import type { Scope } from './scope.js';
import { resolveTypedValue } from './values.js';
import { zeroValueOf } from './zero-value.js';

const FIELD_ANNOTATIONS = [
  ...BINDINGS,
  ...['json', 'form', 'validate', 'enum_as_string', 'compat_default', 'deprecated'],
  ...['go.type', 'ts.type', 'message'],
  ...PLACE_ANNOTATIONS,
];

/** A field while the checker still works on it. */
export type DraftField = { -readonly [Key in keyof Field]: Field[Key] };

export interface FieldContext {
  readonly scope: Scope;
  readonly rules: RuleChecker;
  readonly presence: Presence;
}

/**
 * Builds one field. A `written` type that failed stands in as `any`, and nothing that depends on it
 * is checked. A bare field gets `whenAbsent: 'zero'` here even if its type is a struct that has no
 * zero value: that is settled once all structs are known.
 */
export function checkField(
  context: FieldContext,
  node: FieldNode,
  name: Word,
  written: Type | undefined,
): DraftField {
  const { scope } = context;
  const annotations = new Annotations(scope, node.annotations, FIELD_ANNOTATIONS);
  const type = written && refineType(scope, withoutNull(written), annotations);
  const places = checkPlaces(annotations, name.text, type);
  const isBare = !node.modifier && written?.kind !== 'nullable';
  // Every request has a body, if only an empty one.
  const isRawBody = isBare && places.isBody && type?.kind === 'file';
  const required = node.modifier?.text === 'required' || isRawBody;
  if (required && node.type.question) {
    const at = locate(node.type.question);
    scope.report(idlMessages.conflict({ first: "'required'", second: "'?'", at }));
  }

  const value = type && checkDefault(scope, node, type, annotations);
  const wantsZero = isBare && !value && context.presence === 'implicit';
  const zeroValue = type && zeroValueOf(type);
  const zeroIsAbsent = wantsZero && type?.kind === 'enum' && !zeroValue;

  let whenAbsent: Field['whenAbsent'] = 'stay';
  if (value) whenAbsent = 'default';
  else if (required) whenAbsent = 'refuse';
  else if (wantsZero && zeroValue) whenAbsent = 'zero';

  const field: DraftField = {
    type: type ?? ANY,
    required,
    whenAbsent,
    default: value,
    zeroValue,
    zeroIsAbsent,
    goType: annotations.string('go.type'),
    rule: context.rules.check(annotations, type, zeroIsAbsent),
    // Last, because V8 builds an object far more slowly when it starts with a spread.
    ...scope.declared(name, node),
    ...annotations.toModel(),
    ...places,
    ...checkWireNames(scope, name.text, annotations),
  };
  if (!type) scope.damaged.add(field);
  return field;
}

function checkDefault(
  scope: Scope,
  node: FieldNode,
  type: Type,
  annotations: Annotations,
): Value | undefined {
  const compat = annotations.node('compat_default');
  if (compat && node.default) {
    const at = locate(compat);
    scope.report(idlMessages.conflict({ first: 'a default', second: 'compat_default', at }));
  }
  const quoted = compat?.value && !('groups' in compat.value) ? compat.value : undefined;
  if (compat && !quoted) return annotations.refuse('compat_default', 'a value');
  const written = node.default ?? (quoted && unquoted(quoted, type));
  if (!written) return undefined;

  if (hasLiterals(type)) {
    return resolveTypedValue(scope, written, type, 'the default');
  }
  const needs = 'a bool, int, float, string or enum';
  const at = locate(written);
  return scope.report(
    idlMessages.misplacedAnnotation({ name: 'a default', needs, type: typeName(type), at }),
  );
}

/** Go-Spring writes every compat_default in quotes: `compat_default="10"` on an int means 10. */
function unquoted(node: ValueNode, type: Type): ValueNode {
  if (node.kind !== 'string' || type.kind === 'string') return node;
  const text = stringValue(node).trim();
  if (text === 'true' || text === 'false') return { ...node, kind: 'bool', text };
  if (/^[+-]?\.?\d/.test(text)) return { ...node, kind: 'number', text };
  return /^[\w.]+$/.test(text) ? { ...node, kind: 'name', text } : node;
}
