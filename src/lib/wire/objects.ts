export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a property whose name every object inherits, such as `constructor`. */
export function own<Holder extends object, Name extends keyof Holder>(
  holder: Holder,
  name: Name,
): Holder[Name] | undefined {
  return Object.prototype.hasOwnProperty.call(holder, name) ? holder[name] : undefined;
}

/** Sets a property, even one called `__proto__`. */
export function setOwn(holder: JsonObject, name: string, value: unknown): void {
  if (name === '__proto__') {
    const attributes = { writable: true, enumerable: true, configurable: true };
    Object.defineProperty(holder, name, { value, ...attributes });
  } else {
    holder[name] = value;
  }
}

/** An object that inherits nothing, so that an absent `toString` field reads as absent. */
export function bareObject(properties?: object): unknown {
  return Object.assign(Object.create(null), properties);
}

/** Lets an input leave out a field named like something that every object inherits. */
export type Inherited<Name extends keyof typeof Object.prototype> = (typeof Object.prototype)[Name];

/** A request whose path carries the fields `Names`, which are therefore always there. */
export type WithPath<Request, Names extends keyof Request> = Request & {
  [Name in Names]-?: NonNullable<Request[Name]>;
};

/** A request whose required headers or cookies `Names` may come from the client's own headers. */
export type WithHeaders<Request, Names extends keyof Request> = Omit<Request, Names> & {
  [Name in Names]?: Request[Name] | undefined;
};

/** A request whose `bytes` fields `Names` are parts of a multipart body, and so may be files. */
export type WithFiles<Request, Names extends keyof Request> = Omit<Request, Names> & {
  [Name in keyof Pick<Request, Names>]:
    | Request[Name]
    | (NonNullable<Request[Name]> extends Uint8Array ? Blob : readonly (Uint8Array | Blob)[]);
};

/** Unlike `instanceof`, it knows objects from another realm, such as a test runner's. */
export function classOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[Symbol.toStringTag];
}

/** These keep their entries out of sight of `Object.keys`, so they would be written as empty. */
export function isCollection(value: unknown): boolean {
  const name = classOf(value);
  return name === 'Map' || name === 'Set' || name === 'Generator';
}

export function isBytes(value: unknown): value is Uint8Array {
  return classOf(value) === 'Uint8Array';
}

export function isBlob(value: unknown): value is Blob {
  const name = classOf(value);
  return name === 'Blob' || name === 'File';
}
