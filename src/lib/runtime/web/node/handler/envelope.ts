import { HttpError, messageOf, type HttpErrorOptions } from '../../core/http-error.js';
import { isRaw } from '../rendering/values.js';
import type { Renderer } from './route-types.js';

/**
 * An error with a code of the application's own, which `envelope()` sends in place of the status.
 * Anywhere else it is a problem with the members `code` and `data`. Its status is 400 by default.
 *
 * @example
 * throw new BusinessError(1003, 'out of stock', { data: { left: 0 } });
 */
export class BusinessError extends HttpError {
  override readonly name: string = 'BusinessError';
  readonly code: number;
  readonly data: unknown;

  constructor(
    code: number,
    message: string,
    options: HttpErrorOptions & { readonly status?: number; readonly data?: unknown } = {},
  ) {
    if (!Number.isSafeInteger(code) || code === 0) {
      throw new RangeError(`A business code must be an integer other than 0, not ${code}`);
    }
    const { status = 400, data, extensions } = options;
    super(status, message, { ...options, extensions: { ...extensions, code, data } });
    this.code = code;
    this.data = data;
  }
}

/**
 * Go-Spring's renderer: `{"code":0,"data":…}`, or for an error `{"code":404,"message":…,"data":null}`.
 * As there, an error's HTTP status is 200, unless `keepStatus` is set. Bytes and streams stay as they are.
 *
 * @example
 * router.group('/api', (api) => api.renderer(envelope()).get('/books', () => books));
 */
export function envelope({ keepStatus = false }: { keepStatus?: boolean } = {}): Renderer {
  return (context, { value, error }) => {
    if (!error) return isRaw(value) ? value : { code: 0, data: value ?? null };
    if (!keepStatus) context.status(200);
    const { code, data } =
      error instanceof BusinessError ? error : { code: error.status, data: null };
    return { code, message: messageOf(error), data: data ?? null };
  };
}
