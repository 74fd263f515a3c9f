import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Field, Presence, Type } from '../model.js';
import { joinRules } from './rules/join-rules.js';
import type { RuleChecker } from './rules/rule-checker.js';
import { locate, type FieldNode, type Word } from '../syntax/tree.js';
import { ANY, withoutNull } from '../types.js';
import { Annotations } from './annotations.js';
import { checkDefault } from './defaults.js';
import { checkDescription, DESCRIBING_ANNOTATIONS } from './descriptions.js';
import { BINDINGS, checkWireNames } from './field-names.js';
import { checkPlaces, PLACE_ANNOTATIONS } from './field-places.js';
import { refineType, TYPE_ANNOTATIONS } from './field-types.js';
import { goSpringType } from './go-spring.js';
import type { Scope } from './scope.js';
import { zeroValueOf } from './zero-value.js';

export const FIELD_ANNOTATIONS = [
  ...BINDINGS,
  ...['json', 'form', 'validate', 'message', 'compat_default', 'deprecated'],
  ...TYPE_ANNOTATIONS,
  ...PLACE_ANNOTATIONS,
  ...DESCRIBING_ANNOTATIONS,
];

/** A field while the checker still works on it. */
export type DraftField = { -readonly [Key in keyof Field]: Field[Key] };

export interface FieldContext {
  readonly scope: Scope;
  readonly rules: RuleChecker;
  readonly presence: Presence;
  readonly hasStrictNulls: boolean;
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
  const isNullable = node.nullable !== undefined;
  const isBare = !node.modifier && !isNullable && written?.kind !== 'nullable';
  // Every request has a body, if only an empty one.
  const isRawBody = isBare && places.isBody && type?.kind === 'file';
  const required = node.modifier?.text === 'required' || isRawBody;

  const given = type && checkDefault(scope, node, type, annotations);
  const value = given === 'empty' ? undefined : given;
  const wantsZero = isBare && !value && context.presence === 'implicit';
  const zeroValue = type && zeroValueOf(type);
  const zeroIsAbsent = wantsZero && type?.kind === 'enum' && !zeroValue;

  let whenAbsent: Field['whenAbsent'] = 'stay';
  if (value) whenAbsent = 'default';
  else if (given === 'empty') whenAbsent = 'zero';
  else if (required) whenAbsent = 'refuse';
  else if (wantsZero && zeroValue) whenAbsent = 'zero';

  const isPinned = type && scope.wire === 'go-spring';
  const onWire = isPinned ? goSpringType(type, { required, zeroIsAbsent }) : type;
  const ownRule = context.rules.check(annotations, onWire, zeroIsAbsent);
  const field: DraftField = {
    type: onWire ?? ANY,
    required,
    isNullable,
    whenAbsent,
    default: value,
    defaultsToEmpty: given === 'empty',
    zeroValue,
    zeroIsAbsent,
    goType: annotations.string('go.type'),
    rule: joinRules(type?.named?.rule, ownRule),
    ownRule,
    // Last, because V8 builds an object far more slowly when it starts with a spread.
    ...scope.declared(name, node),
    ...annotations.toModel(),
    ...places,
    ...checkDescription(annotations, type),
    ...checkWireNames(scope, name.text, annotations),
  };
  if (field.isExtra) {
    scope.ordinaryFields.set(field.location, { isExtra: false, required, whenAbsent });
    Object.assign(field, { required: false, whenAbsent: 'zero' });
  }
  reportConflict(context, node, field);
  if (!type) scope.damaged.add(field);
  return field;
}

function reportConflict(context: FieldContext, node: FieldNode, field: Field): void {
  const { question } = node.type;
  const word = node.modifier?.text === 'required' ? node.modifier : node.nullable;
  if (word && question) {
    context.scope.report(
      idlMessages.conflict({ first: `'${word.text}'`, second: "'?'", at: locate(question) }),
    );
  }
  const at = field.location;
  const second = field.isNullable && objectionToNull(field);
  if (second) context.scope.report(idlMessages.conflict({ first: "'nullable'", second, at }));
  if (context.hasStrictNulls && field.writesNull && !field.isNullable) {
    const hint = 'a server would reject the null that a client writes; make the field nullable';
    context.scope.report(
      idlMessages.conflict({ first: 'non-omitempty', second: '"nulls": "strict"', at, hint }),
    );
  }
}

function objectionToNull({ writesNull, isExtra, responseHeader, type }: Field): string | undefined {
  if (writesNull) return 'non-omitempty';
  if (isExtra) return 'extra';
  if (type.kind === 'file') return 'a file';
  return responseHeader === undefined ? undefined : 'response_header';
}
