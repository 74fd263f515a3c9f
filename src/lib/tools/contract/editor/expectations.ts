// What may come at the cursor.
import { TYPE_NAMES, type AnnotationOwner } from '../../idl/vocabulary.js';
import { declarationAround, isServiceBody, type Frame } from './cursor.js';

const MODIFIERS = ['required', 'optional', 'nullable'];

export type Expectation =
  | { readonly kind: 'nothing' | 'declaration' | 'enum' }
  | { readonly kind: 'keyword'; readonly keywords: readonly string[] }
  | { readonly kind: 'type'; readonly keywords: readonly string[] }
  /** A default, a constant's value or a tag. */
  | { readonly kind: 'value'; readonly type: string }
  | { readonly kind: 'annotation'; readonly owner: AnnotationOwner }
  | { readonly kind: 'annotationValue'; readonly owner: AnnotationOwner; readonly name: string };

const NOTHING: Expectation = { kind: 'nothing' };
const TYPE: Expectation = { kind: 'type', keywords: [] };

/** `isNamedType` tells a named type from a struct, as the base of `type A B`. */
export function expectationIn(frame: Frame, isNamedType: (name: string) => boolean): Expectation {
  const { opener, parent, words } = frame;
  if (!parent || isServiceBody(frame)) return inHead(words, parent !== undefined);
  const [keyword] = declarationAround(frame);
  const isInHead = !parent.parent || isServiceBody(parent);
  const isRpc = keyword === 'rpc' || keyword === 'sse';

  if (opener === '<') {
    const declaresParameters = isInHead && keyword === 'type' && parent.words.length === 3;
    return !declaresParameters && (words.at(-1) ?? ',') === ',' ? TYPE : NOTHING;
  }
  if (opener === '[') {
    if (parent.opener === '[') return NOTHING;
    const list = expectationIn({ ...parent, words: parent.words.slice(0, -1) }, isNamedType);
    return list.kind === 'annotationValue' ? list : NOTHING;
  }
  if (opener === '{') {
    if (!isInHead) return NOTHING;
    return isRpc ? inAnnotation('rpc', words) : inMember(keyword, words);
  }
  if (!isInHead) {
    if (words.join('') === 'compat_default=') return inMember(keyword, [...parent.words, '=']);
    return inAnnotation(keyword === 'enum' ? 'member' : 'field', words);
  }
  if (isRpc) return words.length === 0 ? TYPE : NOTHING;
  const owner = ownerOfHead(parent.words, isNamedType);
  return owner ? inAnnotation(owner, words) : NOTHING;
}

function inHead(words: readonly string[], isInService: boolean): Expectation {
  const [keyword, second = ''] = words;
  const last = words.at(-1) ?? '';
  switch (keyword) {
    case undefined:
      return isInService ? { kind: 'keyword', keywords: ['rpc', 'sse'] } : { kind: 'declaration' };
    case 'const':
      if (words.length === 1) {
        return { kind: 'keyword', keywords: ['bool', 'int', 'float', 'string'] };
      }
      return last === '=' ? { kind: 'value', type: second } : NOTHING;
    case 'enum':
      if (words.length === 1) return { kind: 'keyword', keywords: ['extends'] };
      return last === 'extends' ? { kind: 'enum' } : NOTHING;
    case 'type':
    case 'error':
      return words.length === 2 || last === '=' ? TYPE : NOTHING;
    case 'rpc':
    case 'sse':
      return /^[)|\d]/.test(last) ? { kind: 'type', keywords: ['stream'] } : NOTHING;
    default:
      return NOTHING;
  }
}

function inMember(keyword: string | undefined, words: readonly string[]): Expectation {
  if (keyword === 'enum') return NOTHING;
  const isUnion = keyword === 'union';
  const type = words.find((word) => !MODIFIERS.includes(word));
  if (type !== undefined) {
    const isValue = words.at(-1) === '=' || words.at(-1) === '|';
    return isValue ? { kind: 'value', type: isUnion ? 'string' : type } : NOTHING;
  }
  if (isUnion || words.includes('nullable')) return TYPE;
  return { kind: 'type', keywords: words.length === 0 ? MODIFIERS : ['nullable'] };
}

function inAnnotation(owner: AnnotationOwner, words: readonly string[]): Expectation {
  const [name] = words;
  if (name === undefined) return { kind: 'annotation', owner };
  return /^[=|&]$/.test(words.at(-1) ?? '') ? { kind: 'annotationValue', owner, name } : NOTHING;
}

function ownerOfHead(
  [keyword, , ...rest]: readonly string[],
  isNamedType: (name: string) => boolean,
): AnnotationOwner | undefined {
  if (keyword === 'auth') return 'scheme';
  if (keyword === 'union' || keyword === 'service' || keyword === 'error') return keyword;
  if (keyword !== 'type') return undefined;
  const base = rest.find((word) => word !== '=') ?? '';
  return TYPE_NAMES.includes(base) || isNamedType(base) ? 'namedType' : 'struct';
}
