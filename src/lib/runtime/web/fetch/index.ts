// `gs-toolchain/web/fetch`: generated routes for any host that has `Request` and `Response`.
// Nothing that this file reaches may import a module of Node, or use one of its globals.
export type { Problem } from '../../../wire/problem.js';
export type { Context, CookieOptions, Route } from '../../../wire/route.js';
export { HttpError, type HttpErrorOptions } from '../core/http-error.js';
export type { Logger } from '../core/settings.js';
export { toFetchHandler, type FetchOptions } from './handler.js';
