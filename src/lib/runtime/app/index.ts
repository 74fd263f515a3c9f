// `gs-toolchain`: the container and the application.
export { all, allByName, call, constant, logger, named, optional } from '../container/arguments.js';
export type { Argument } from '../container/arguments.js';
export { and, none, not, or, type Condition } from '../container/conditions.js';
export { onBean, onMissingBean, onSingleBean } from '../container/conditions.js';
export { onFunc, onMissingProperty, onProfile, onProperty } from '../container/conditions.js';
export type { BeanDefinition, Ready, Runnable, Server } from '../container/definition.js';
export type { Registry } from '../container/registry.js';
export { token, type NamedToken, type Token } from '../container/token.js';
export { createApp, type App, type AppOptions, type StartOptions } from './app.js';
export { AppContext, HealthCheck, HttpHandler } from './context.js';
export { LifecycleError } from './errors.js';
export type { Plan } from './plan-report.js';
export type { Logger } from 'pino';
