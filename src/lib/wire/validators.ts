/** The custom validators called `Names`. The others may be there too. */
export type Needs<All, Names extends keyof All> = Pick<All, Names> & Partial<All>;

/** Those of `names` that `holder` has no function for. What every object inherits does not count. */
export function lacking(names: readonly string[], holder: object = {}): string[] {
  const supplied = holder as Record<string, unknown>;
  const inherited = Object.prototype as Record<string, unknown>;
  return names.filter(
    (name) => typeof supplied[name] !== 'function' || supplied[name] === inherited[name],
  );
}

/** Throws unless each of `names` is supplied, so that no rule ever passes for lack of one. */
export function demandValidators(names: readonly string[], validators: object = {}): object {
  const missing = lacking(names, validators);
  if (missing.length === 0) return validators;
  throw new TypeError(`The IDL's rules need custom validators: ${missing.join(', ')}`);
}
