// The annotations that change what a field's type is: enum_as_string, ts.type and go.type.
// On a list or a map they apply to what is inside.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { IntType, Type } from '../model.js';
import { locate } from '../syntax/tree.js';
import { BIGINT, INT, layersOf, leafOf, typeName, withLeaf } from '../types.js';
import type { Annotations } from './annotations.js';
import type { Scope } from './scope.js';

export const TYPE_ANNOTATIONS = ['enum_as_string', 'go.type', 'ts.type'];
export const TS_TYPES = { int: ['bigint', 'number'], datetime: ['string', 'Date'] };

const SIZED_INTEGER = /(?:^|[*\]])(?:(u?)int(8|16|32|64)?|(byte)|(rune))$/;

/** The limit is the largest float32 as Go writes it. */
const FLOAT32: Type = { kind: 'float', max: 3.4028235e38 };

export function refineType(scope: Scope, type: Type, annotations: Annotations): Type {
  const leaf = leafOf(type);

  function reject(name: string, needs: string, hint?: string): void {
    const node = annotations.node(name);
    const at = node && locate(node);
    scope.report(idlMessages.misplacedAnnotation({ name, needs, type: typeName(type), at, hint }));
  }

  // A named type is the same wherever it is used, so its own declaration has these.
  if (layersOf(type).some(({ named }) => named)) {
    for (const name of TYPE_ANNOTATIONS.filter((each) => annotations.node(each))) {
      reject(name, 'types other than named types', 'put it on the declaration of the named type');
    }
    return type;
  }

  const asString = annotations.flag('enum_as_string');
  if (asString && leaf.kind !== 'enum') reject('enum_as_string', 'an enum');

  const tsType = annotations.string('ts.type');
  const choices = leaf.kind === 'datetime' ? TS_TYPES.datetime : TS_TYPES.int;
  if (tsType !== undefined && leaf.kind !== 'int' && leaf.kind !== 'datetime') {
    reject('ts.type', 'an int or a datetime');
  } else if (tsType !== undefined && !choices.includes(tsType)) {
    annotations.reject('ts.type', choices.map((choice) => `"${choice}"`).join(' or '));
  }

  if (leaf.kind === 'datetime') return withLeaf(type, { ...leaf, isText: tsType === 'string' });
  if (leaf.kind === 'enum') return withLeaf(type, { ...leaf, asString });
  if (leaf.kind !== 'int' && leaf.kind !== 'float') return type;
  const goType = annotations.string('go.type')?.trim() ?? '';
  if (leaf.kind === 'int') return withLeaf(type, sizedInt(tsType === 'bigint', goType));
  return /(^|[*\]])float32$/.test(goType) ? withLeaf(type, FLOAT32) : type;
}

function sizedInt(bigint: boolean, goType: string): IntType {
  const match = SIZED_INTEGER.exec(goType);
  if (!match) return bigint ? BIGINT : INT;

  const [, unsigned, size, byte, rune] = match;
  const bits = BigInt(size ?? (byte && 8) ?? (rune && 32) ?? 64);
  const min = unsigned || byte ? 0n : -(2n ** (bits - 1n));
  const max = min + 2n ** bits - 1n;
  if (bigint || bits < 64n) return { kind: 'int', bigint, min, max };
  return { ...INT, min: min === 0n ? 0n : INT.min };
}
