import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Type, Value } from '../model.js';
import { stringValue } from '../syntax/literals.js';
import { locate, type FieldNode, type ValueNode } from '../syntax/tree.js';
import { hasLiterals, jsonKindsOf, typeName } from '../types.js';
import type { Annotations } from './annotations.js';
import type { Scope } from './scope.js';
import { resolveJsonScalar, resolveTypedValue } from './values.js';

/** `empty` stands for `[]` and `{}`. */
export function checkDefault(
  scope: Scope,
  node: FieldNode,
  type: Type,
  annotations: Annotations,
): Value | 'empty' | undefined {
  const compat = annotations.node('compat_default');
  if (compat && node.default) {
    const at = locate(compat);
    scope.report(idlMessages.conflict({ first: 'a default', second: 'compat_default', at }));
  }
  const quoted = compat?.value && !('groups' in compat.value) ? compat.value : undefined;
  if (compat && !quoted) return annotations.reject('compat_default', 'a value');
  const written = node.default ?? (quoted && unquoted(quoted, type));
  if (!written) return undefined;

  if (written.kind !== 'empty' && hasLiterals(type)) {
    return resolveTypedValue(scope, written, type, 'the default');
  }
  if (written.kind !== 'empty' && type.kind === 'any') return resolveJsonScalar(scope, written);
  const emptyKind = written.text === '[]' ? 'list' : 'map';
  if (written.kind === 'empty' && type.kind === emptyKind) return 'empty';
  const [name, needs] =
    written.kind === 'empty'
      ? [`the default ${written.text}`, `a ${emptyKind}`]
      : ['a default', 'a bool, int, float, string, enum, date, datetime or any'];
  return scope.report(
    idlMessages.misplacedAnnotation({ name, needs, type: typeName(type), at: locate(written) }),
  );
}

/** Go-Spring writes every compat_default in quotes: `compat_default="10"` on an int means 10. */
function unquoted(node: ValueNode, type: Type): ValueNode {
  if (node.kind !== 'string' || (type.kind !== 'enum' && jsonKindsOf(type).includes('string'))) {
    return node;
  }
  const text = stringValue(node).trim();
  if (text === 'true' || text === 'false') return { ...node, kind: 'bool', text };
  if (/^[+-]?\.?\d/.test(text)) return { ...node, kind: 'number', text };
  return /^[\w.]+$/.test(text) ? { ...node, kind: 'name', text } : node;
}
