import { ApiError } from './api-error.js';

export type Result<Data, Failure> =
  | { readonly ok: true; readonly data: Data; readonly error?: undefined }
  | {
      readonly ok: false;
      readonly error: Failure | ApiError<'ApiError'>;
      readonly data?: undefined;
    };

/** A client whose calls return their errors. `Errors` has its shape, with the errors of each rpc. */
export type Safe<Client, Errors = object> = {
  readonly [Name in keyof Client]: SafeMember<
    Client[Name],
    Name extends keyof Errors ? Errors[Name] : never
  >;
};

type SafeMember<Member, Errors> = Member extends (...parameters: infer Parameters) => infer Returned
  ? (
      ...parameters: Parameters
    ) => Returned extends Promise<infer Data> ? Promise<Result<Data, Errors>> : Returned
  : Safe<Member, [Errors] extends [never] ? object : Errors>;

/** A stream is left as it is, since its errors come while it is read. */
export function safeClient<Wrapped>(client: object): Wrapped {
  const members = Object.entries(client).map(([name, member]: [string, unknown]) => {
    if (typeof member !== 'function') return [name, safeClient(member as object)];
    return [
      name,
      (...parameters: unknown[]) =>
        asResult((member as (...all: unknown[]) => object)(...parameters)),
    ];
  });
  return Object.fromEntries(members) as Wrapped;
}

function asResult(returned: object): object {
  if (Symbol.asyncIterator in returned) return returned;
  return (returned as Promise<unknown>).then(
    (data) => ({ ok: true, data }),
    (error: unknown) => {
      if (error instanceof ApiError) return { ok: false, error };
      throw error;
    },
  );
}
