// What the reader and the writer of a field have in common.
import type { Field, Type } from '../../idl/model.js';
import type { Module } from './module.js';
import { quote } from '../../emit/typescript-syntax.js';
import { valueText } from './type-text.js';

/** The value that an absent field gets, as code that both its reader and its writer accept. */
export function fallbackText(
  module: Module,
  field: Field,
  verb: 'read' | 'write',
): string | undefined {
  const { type } = field;
  if (field.whenAbsent === 'zero') return zeroText(module, type, verb);
  if (field.whenAbsent !== 'default' || !field.default) return undefined;
  return valueText(module, field.default, type.kind === 'enum' && type.asString);
}

function zeroText(module: Module, type: Type, verb: 'read' | 'write'): string {
  switch (type.kind) {
    case 'bool':
      return 'false';
    case 'string':
      return "''";
    case 'bytes':
      return verb === 'read' ? "''" : module.rt('NO_BYTES');
    case 'list':
      return '[]';
    case 'map':
    case 'struct':
      return '{}';
    case 'enum': {
      const zero = type.declaration.members.find((member) => member.value === 0);
      return type.asString && zero ? quote(zero.name) : '0';
    }
    default:
      return '0';
  }
}
