// How the commands look into an app. The CLI may be another copy of this package than the app's,
// so the two meet only at these names and at plain data.
import type { Server } from 'node:net';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import type { LoadOptions } from '../conf/load/options.js';
import type { DescribedKey } from '../conf/model/described-key.js';
import type { Path } from '../conf/model/keys.js';
import type { BoundKey } from '../conf/model/usage.js';
import type { Plan } from './plan-report.js';
import type { Probe } from './probes.js';
import type { Address } from './settings.js';

/** While a command loads an app's module, this global takes an app that tries to start. */
export const INTERCEPTOR = Symbol.for('gs-toolchain.interceptor');
export const INSPECTOR = Symbol.for('gs-toolchain.inspector');
/** Under `gs run --watch`, this global listens on the socket that the previous process had. */
const LISTEN = Symbol.for('gs-toolchain.listen');

export interface Inspection {
  readonly diagnostics: readonly Diagnostic[];
  /** Missing if there are errors. */
  readonly plan: Plan | undefined;
  /** These two count the beans that a condition rules out as well. */
  readonly reads: readonly string[];
  readonly bound: readonly BoundKey[];
  /** Whether some constructor declares more parameters than it is given. */
  readonly mayLackArguments: boolean;
  /** What the built-in server answers itself, if it starts. An older copy of this package omits it. */
  readonly probes?: readonly Probe[];
  readonly usesTelemetry?: boolean;
}

export interface Description {
  readonly keys: readonly DescribedKey[];
  /** Keys of the files that only placeholders read. */
  readonly helpers: readonly Path[];
  /** If there is an error among them, there are no keys. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Inspector {
  /** The app's own options, and the profiles that its conditions name. */
  layers(): LoadOptions;
  /** `layers` has the app's own options in it. Nothing is constructed. */
  inspect(layers: LoadOptions): Promise<Inspection>;
  /** Every key that the app binds, under any profile. The first release lacks this. */
  describe?(layers: LoadOptions): Promise<Description>;
}

/** Never resolves under a command that only wants to look at the app. */
export async function unlessInspected(app: object): Promise<void> {
  const intercept: unknown = Reflect.get(globalThis, INTERCEPTOR);
  if (typeof intercept !== 'function') return;
  Reflect.apply(intercept, undefined, [app]);
  await new Promise(() => undefined);
}

export function listenOn(server: Server, { host, port }: Address): Server {
  const listen = Reflect.get(globalThis, LISTEN) as typeof listenOn | undefined;
  return listen ? listen(server, { host, port }) : server.listen(port, host);
}
