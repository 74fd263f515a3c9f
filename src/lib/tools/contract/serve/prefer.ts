// Chooses the answer that a request asks for with `Prefer: code=404, example=NotFound` (RFC 7240).
import { HttpError } from '../../../runtime/web/index.js';
import { coversStatus, statusCount, statusRange } from '../../idl/analysis/statuses.js';
import type { DeclaredError, Response, Rpc } from '../../idl/model.js';

const PREFERENCE = /(?:^|[,;])\s*(code|example)\s*=\s*"?([^\s",;]*)/gi;

export type Choice =
  | { readonly response: Response }
  /** Without an error, it is the server's own 400 or 401. */
  | { readonly error: DeclaredError | undefined; readonly status: number };

export interface Preference {
  readonly code: string | undefined;
  readonly example: string | undefined;
}

/** Of a preference that is given twice, the first counts. */
export function parsePrefer(header = ''): Preference {
  const matches = [...header.matchAll(PREFERENCE)];
  const valueOf = (name: string): string | undefined =>
    matches.find(([, key]) => key?.toLowerCase() === name)?.[2];
  return { code: valueOf('code'), example: valueOf('example') };
}

/** Throws a 400 that lists the choices if the rpc has no such answer. */
export function choose(rpc: Rpc, { code, example }: Preference): Choice {
  const status = code === undefined ? undefined : Number(/^\d{3}$/.exec(code)?.[0]);
  const response = rpc.responses.find((each) => each.status === (status ?? each.status));
  if (response && example === undefined) return { response };

  const isOwn = example === undefined && status !== undefined && ownStatuses(rpc).includes(status);
  const [error] = rpc.errors
    .filter(({ name }) => name === (example ?? name))
    .filter((each) => status === undefined || coversStatus(each.status, status))
    .sort((a, b) => statusCount(a.status) - statusCount(b.status));
  if (isOwn && error?.status !== status) return { error: undefined, status };
  if (error) return { error, status: status ?? statusFor(error, 500) };

  const asked = [code, example].filter((each) => each !== undefined).join(' ');
  const declared = [
    ...[...rpc.responses.map((each) => each.status), ...ownStatuses(rpc)],
    ...rpc.errors.map((each) => `${each.status} ${each.name}`),
  ];
  const choices = declared.map(String).sort().join(', ');
  throw new HttpError(
    400,
    `Prefer asks for '${asked}', but ${rpc.fullName} returns only ${choices}.`,
  );
}

function ownStatuses({ request, invalid, auth, unauthorized }: Rpc): number[] {
  return [...(request && !invalid ? [400] : []), ...(auth && !unauthorized ? [401] : [])];
}

/** `usual` if the error may have it, and otherwise its lowest. */
export function statusFor({ status }: DeclaredError, usual: number): number {
  return coversStatus(status, usual) ? usual : statusRange(status).min;
}
