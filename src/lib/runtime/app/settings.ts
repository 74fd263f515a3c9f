// The keys that the application itself reads.
import { MAX_TIMER } from '../../base/async.js';
import { t, type Infer } from '../conf/binding/types.js';
import { value } from '../conf/binding/value.js';

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

const timeout = t.duration().check((ms) => ms >= 0 && ms <= MAX_TIMER, 'must be from 0 to 24d');

export interface Address {
  readonly host: string | undefined;
  readonly port: number;
}

function toAddress(text: string): Address | undefined {
  const [, inBrackets, host, port] = /^(?:\[(.+)\]|([^:]*)):(\d+)$/.exec(text) ?? [];
  return Number(port) <= 65_535
    ? { host: inBrackets ?? (host || undefined), port: Number(port) }
    : undefined;
}

const probePath = t
  .string()
  .check((path) => /^(\/[\w\-./~]*)?$/.test(path), 'must be a path such as /healthz, or empty');

const Http = t
  .struct({
    enabled: t.bool().default(true),
    addr: t.custom(toAddress, 'an address such as :9090 or 127.0.0.1:9090').key('${addr:=:9090}'),
    readTimeout: timeout.default(300_000),
    headerTimeout: timeout.default(60_000),
    writeTimeout: timeout.default(0),
    idleTimeout: timeout.default(75_000),
    livenessPath: probePath.default('/healthz'),
    readinessPath: probePath.default('/readyz'),
  })
  .check(
    ({ livenessPath, readinessPath }) => livenessPath === '' || livenessPath !== readinessPath,
    'has the same livenessPath and readinessPath',
  );

const Health = t.struct({ timeout: timeout.default(2000), cache: timeout.default(1000) });

const Logger = t.struct({
  level: t
    .custom(
      (text) => LEVELS.find((level) => level === text.toLowerCase()),
      `one of ${LEVELS.join(', ')}`,
    )
    .optional(),
  file: t.string().optional(),
  console: t.bool().optional(),
  pretty: t.bool().optional(),
  primary: t.bool().default(false),
});

const Loggers = t
  .map(Logger)
  .check(
    (all) => Object.values(all).filter((logger) => logger.primary).length <= 1,
    'has more than one primary logger',
  )
  .default({});

const Settings = t.struct({
  startupTimeout: timeout.key('app.startup.timeout').default(60_000),
  shutdownTimeout: timeout.key('app.shutdown.timeout').default(30_000),
  shutdownDelay: timeout.key('app.shutdown.delay').default(0),
  health: Health.key('app.health'),
  http: Http.key('http.server'),
  loggers: Loggers.key('logger'),
});

export type HttpSettings = Infer<typeof Http>;
export type HealthSettings = Infer<typeof Health>;
export type LoggerSettings = Infer<typeof Loggers>;
export type Settings = Infer<typeof Settings>;

export const SETTINGS = value('', Settings);
export const WATCH_SETTING = value('spring.app.config-local.watch', t.bool().optional());
export const LOGGER_SETTINGS = value('logger', Loggers);
