// Where telemetry plugs into an app, which itself knows nothing of OpenTelemetry.
import { token, type NamedToken } from '../container/token.js';
import type { HttpHandler } from './context.js';

export interface Observer {
  /** The handler to serve in the place of the app's own. */
  observe(handler: HttpHandler): HttpHandler;
  /** What to add to a line that is being logged. */
  logFields(): object | undefined;
  /** Runs the app's own polling, which would fill the traces with noise. */
  unobserved<Result>(work: () => Result): Result;
}

/** This bean is made before any other, and destroyed after them. */
export const Observer: NamedToken<Observer> = token('Telemetry');

export interface ObserverHost {
  /** The environment's variables, with those of `.env`. */
  readonly variables: readonly { readonly name: string; readonly text: string }[];
  /** Under `startTest`, nothing may leave the process. */
  readonly isTest: boolean;
  /** Puts the observer to work, from the next bean on. */
  attach(observer: Observer): void;
}

/** A built-in bean, for the observer alone. */
export const ObserverHost: NamedToken<ObserverHost> = token('TelemetryHost');

export const NO_OBSERVER: Observer = {
  observe: (handler) => handler,
  logFields: () => undefined,
  unobserved: (work) => work(),
};
