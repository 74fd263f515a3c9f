// `gs-toolchain/web`: a thin layer on node:http.
export type { Problem } from '../../../../templates/typescript/problem.js';
export type { Context, CookieOptions, Route } from '../../../../templates/typescript/route.js';
export { HttpError, type HttpErrorOptions } from './http-error.js';
export type { Middleware } from './middleware.js';
export { createRouter, type Router } from './router.js';
export type { Logger, RouterOptions } from './settings.js';
