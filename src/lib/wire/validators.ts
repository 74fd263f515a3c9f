/** The custom validators called `Names`. The others may be there too. */
export type Needs<All, Names extends keyof All> = Pick<All, Names> & Partial<All>;

/** Throws unless each of `names` is supplied, so that no rule ever passes for lack of one. */
export function demandValidators(names: readonly string[], validators: object = {}): object {
  const supplied = validators as Record<string, unknown>;
  const inherited = Object.prototype as Record<string, unknown>;
  const missing = names.filter(
    (name) => typeof supplied[name] !== 'function' || supplied[name] === inherited[name],
  );
  if (missing.length === 0) return validators;
  throw new TypeError(`The IDL's rules need custom validators: ${missing.join(', ')}`);
}
