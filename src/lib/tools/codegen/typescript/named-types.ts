import { deprecation, writeDoc } from '../../emit/typescript-syntax.js';
import type { NamedType } from '../../idl/model.js';
import { withoutName } from '../../idl/types.js';
import { ruleNote } from './declarations.js';
import { withinLimit } from './field-readers.js';
import type { Module } from './module.js';
import { writeReadFunction } from './readers.js';
import type { RuleEmitter } from './rules.js';
import { typeText } from './type-text.js';
import { readCall } from './value-codecs.js';

/** An alias, and with a rule a reader, for the places where it is an item or a whole body. */
export function writeNamedType(module: Module, rules: RuleEmitter, named: NamedType): void {
  const { out } = module;
  const { base, rule } = named;
  const { type, input } = module.names.ofComposite(named);
  writeDoc(out, named.doc, ruleNote(named), deprecation(named));
  out.line(`export type ${type} = ${typeText(module, base, 'read')};`);
  if (!module.project.isSameBothWays(base)) {
    out.line(`export type ${input} = ${typeText(module, base, 'written')};`);
  }
  if (!rule) return;

  const { json, key, value } = module.locals;
  out.gap();
  writeReadFunction(module, named, () => {
    out.line(
      `const ${value} = ${readCall(module, withoutName(base), withinLimit(module, rule, json), key)};`,
    );
    rules.writeChecks(rule.checks, value, key);
    out.line(`return ${value};`);
  });
}
