// Finds objects with state that no comparison can read. Reflection shows neither `#private` fields
// nor a WeakMap that is keyed by the object, so this looks at the source of the object's class.
import { types } from 'node:util';

/** The use of a private field or of a WeakMap, and what TypeScript, esbuild, Babel and SWC compile such a field to. */
const KEEPS_PRIVATE_STATE =
  /\.#[\p{ID_Continue}$]+(?![\p{ID_Continue}$]|\s*\()|(?<!Reflect)\.set\(\s*_?this\s*,|\.get\(\s*_?this\s*\)|__privateAdd|private_?field_?init/iu;
const NATIVE_CODE = /\{\s*\[native code\]\s*\}\s*$/;

/** The built-in classes whose whole state a `Comparison` reads. */
const READABLE_BUILT_IN =
  /^(Object|Date|RegExp|Map|Set|Number|String|Boolean|BigInt|Symbol|DataView|\w*(Error|Array|ArrayBuffer))$/;

const verdicts = new WeakMap<object, boolean>();

function sourceOf(value: unknown): string {
  return typeof value === 'function' ? Function.prototype.toString.call(value) : '';
}

/** The name of the built-in class that has this prototype, in this realm or in another. */
export function builtInNameOf(prototype: object): string | undefined {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' && NATIVE_CODE.test(sourceOf(type)) ? type.name : undefined;
}

function hidesState(prototype: object | null): boolean {
  if (!prototype || READABLE_BUILT_IN.test(builtInNameOf(prototype) ?? '')) return false;
  const verdict =
    verdicts.get(prototype) ??
    (sourcesIn(prototype).some(
      (text) => NATIVE_CODE.test(text) || KEEPS_PRIVATE_STATE.test(text),
    ) ||
      hidesState(Reflect.getPrototypeOf(prototype)));
  verdicts.set(prototype, verdict);
  return verdict;
}

function sourcesIn(prototype: object): string[] {
  return Reflect.ownKeys(prototype)
    .map((key) => Object.getOwnPropertyDescriptor(prototype, key) ?? {})
    .flatMap((descriptor): unknown[] => Object.values(descriptor))
    .map(sourceOf);
}

/** A proxy or an instance with getters that shows no property keeps its state somewhere else. */
function showsNothing(value: object, prototype: object | null): boolean {
  if (Reflect.ownKeys(value).length > 0) return false;
  if (types.isProxy(value)) return true;
  if (!prototype || builtInNameOf(prototype)) return false;
  const descriptors = Object.values(Object.getOwnPropertyDescriptors(prototype));
  return descriptors.some((descriptor) => descriptor.get !== undefined);
}

/** For a `URL`, a buffer and the like: whether a class that extends the built-in one adds private state. */
export function subclassHidesState(value: object): boolean {
  const prototype = Reflect.getPrototypeOf(value);
  if (!prototype || prototype === Buffer.prototype || builtInNameOf(prototype)) return false;
  if (Object.hasOwn(prototype, Symbol.toStringTag)) return false;
  const isOwn = sourcesIn(prototype).some((text) => KEEPS_PRIVATE_STATE.test(text));
  return isOwn || subclassHidesState(prototype);
}

export function hasHiddenState(value: object): boolean {
  const prototype = Reflect.getPrototypeOf(value);
  return hidesState(prototype) || showsNothing(value, prototype);
}
