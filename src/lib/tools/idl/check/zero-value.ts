import type { Type, ZeroValue } from '../model.js';

export function zeroValueOf(type: Type): ZeroValue | undefined {
  switch (type.kind) {
    case 'bool':
      return { kind: 'bool', value: false };
    case 'int':
      return { kind: 'int', value: 0n };
    case 'float':
      return { kind: 'float', value: 0 };
    case 'string':
      return { kind: 'string', value: '' };
    case 'enum': {
      const member = type.declaration.members.find(({ value }) => value === 0);
      return member && { kind: 'member', enum: type.declaration, member };
    }
    case 'bytes':
    case 'list':
    case 'map':
    case 'struct':
      return { kind: 'empty', of: type.kind };
    case 'any':
    case 'file':
    case 'date':
    case 'datetime':
    case 'stringEnum':
    case 'oneof':
    case 'union':
    case 'nullable':
      return undefined;
  }
}
