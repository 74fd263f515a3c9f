/**
 * Wraps a call. `next` runs the interceptors after this one and then the call itself, and may be
 * called again, or not at all.
 */
export type Interceptor<Call> = (call: Call, next: () => Promise<unknown>) => unknown;

export function intercepted<Call>(
  interceptors: readonly Interceptor<Call>[],
  call: Call,
  last: () => unknown,
): Promise<unknown> {
  async function runFrom(index: number): Promise<unknown> {
    const interceptor = interceptors[index];
    return await (interceptor ? interceptor(call, () => runFrom(index + 1)) : last());
  }
  return runFrom(0);
}
