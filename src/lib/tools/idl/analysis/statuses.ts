import type { ErrorStatus } from '../model.js';

const RANGES = {
  '4XX': { min: 400, max: 499 },
  '5XX': { min: 500, max: 599 },
  default: { min: 400, max: 599 },
};

/** The numbers that an error may be sent with. */
export function statusRange(status: ErrorStatus): { readonly min: number; readonly max: number } {
  return typeof status === 'number' ? { min: status, max: status } : RANGES[status];
}

export function statusCount(status: ErrorStatus): number {
  const { min, max } = statusRange(status);
  return max - min + 1;
}

export function coversStatus(outer: ErrorStatus, inner: ErrorStatus): boolean {
  const [wide, narrow] = [statusRange(outer), statusRange(inner)];
  return wide.min <= narrow.min && narrow.max <= wide.max;
}
