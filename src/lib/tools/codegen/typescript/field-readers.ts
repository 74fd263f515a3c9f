// The statements that read one field of a struct or a oneof.
import { access, isInherited, quote, writeList } from '../../emit/typescript-syntax.js';
import type { Field, Rule, Struct } from '../../idl/model.js';
import { withoutName } from '../../idl/types.js';
import { fallbackText } from './fields.js';
import type { Module } from './module.js';
import { seenByRule, type RuleEmitter } from './rules.js';
import { readCall, readFunction } from './value-codecs.js';

function sourceOf(module: Module, { jsonName }: Field): string {
  const { json } = module.locals;
  const key = quote(jsonName);
  return isInherited(jsonName) ? `${module.rt('own')}(${json}, ${key})` : `${json}[${key}]`;
}

/** The field's rule has the checks of its named type, so that type's own reader is passed over. */
function readValue(module: Module, field: Field, source: string): string {
  return readCall(
    module,
    withoutName(field.type),
    withinLimit(module, field.rule, source),
    quote(field.jsonName),
  );
}

function writeNullCheck(module: Module, field: Field): void {
  if (!module.project.api.hasStrictNulls || field.isNullable || field.required) return;
  module.out.line(
    `${module.locals.reader}.refuseNull(${sourceOf(module, field)}, ${quote(field.jsonName)});`,
  );
}

/** Reads a field that always has a value. `assignee` stands before the `=`, and `target` names it later. */
export function readPresent(
  module: Module,
  rules: RuleEmitter,
  field: Field,
  assignee: string,
  target: string,
): void {
  const key = quote(field.jsonName);
  const fallback = fallbackText(module, field, 'read');
  const filled = withFallback(module, sourceOf(module, field), fallback, field.required);
  const call =
    field.type.kind === 'any'
      ? `${module.rt('readRequiredAny')}(${filled}, ${module.locals.reader}, ${key})`
      : readValue(module, field, filled);
  writeNullCheck(module, field);
  module.out.line(`${assignee} = ${call};`);
  writeChecks(rules, field, seenByRule(module, field.type, target));
}

export function readField(module: Module, rules: RuleEmitter, field: Field): void {
  const { out } = module;
  const target = access(module.locals.value, field.jsonName);
  const source = sourceOf(module, field);
  const mayStay = field.whenAbsent === 'stay';
  if (!field.isNullable && !mayStay) return readPresent(module, rules, field, target, target);

  const self = seenByRule(module, field.type, target);
  const runsWhenAbsent = field.rule?.runsWhenAbsent ?? false;
  const readGiven = (): void => {
    if (!mayStay) return readPresent(module, rules, field, target, target);
    out.line(`${target} = ${readValue(module, field, source)};`);
    if (!runsWhenAbsent) writeChecks(rules, field, self);
  };
  if (field.isNullable) {
    out.line(`if (${source} === null) {`);
    out.indented(() => out.line(`${target} = null;`));
    return out.block(mayStay ? `} else if (${source} !== undefined) {` : '} else {', readGiven);
  }
  writeNullCheck(module, field);
  out.block(
    `if (${source} != null${field.zeroIsAbsent ? ` && ${source} !== 0` : ''}) {`,
    readGiven,
  );
  if (runsWhenAbsent) writeChecks(rules, field, `(${target} ? ${self} : 0)`);
}

export function readExtra(module: Module, struct: Struct, field: Field): void {
  if (field.type.kind !== 'map') return;
  const { json, reader, value } = module.locals;
  const declared = struct.fields
    .filter((each) => each !== field)
    .map(({ jsonName }) => quote(jsonName));
  const parameters = [
    json,
    reader,
    quote(field.jsonName),
    `[${declared.join(', ')}]`,
    readFunction(module, field.type.item),
  ];
  const limit = field.rule?.sizeLimit;
  if (limit) parameters.push(`[${limit.max}, ${quote(limit.detail)}]`);
  writeList(
    module.out,
    `${access(value, field.jsonName)} = ${module.rt('readExtra')}(`,
    parameters,
    ');',
  );
}

export function withinLimit(module: Module, rule: Rule | undefined, source: string): string {
  if (!rule?.sizeLimit) return source;
  const { max, detail } = rule.sizeLimit;
  return `${module.locals.reader}.atMost(${source}, ${max}, ${quote(detail)})`;
}

function withFallback(
  module: Module,
  source: string,
  fallback: string | undefined,
  refusesNull: boolean,
): string {
  if (fallback === undefined) return source;
  return refusesNull
    ? `${module.rt('orDefault')}(${source}, ${fallback})`
    : `${source} ?? ${fallback}`;
}

function writeChecks(rules: RuleEmitter, { rule, jsonName }: Field, self: string): void {
  if (rule) rules.writeChecks(rule.checks, self, quote(jsonName));
}
