// The keys that the application itself reads.
import { MAX_TIMER } from '../../base/async.js';
import { anyCaseEnum, t, type Infer } from '../conf/binding/types.js';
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
    enabled: t.bool().default(true).describe('Whether to serve HTTP.'),
    addr: t
      .custom(toAddress, 'an address such as :9090 or 127.0.0.1:9090')
      .key('${addr:=:9090}')
      .describe('Where to listen.'),
    readTimeout: timeout.default(300_000).describe('The time limit for receiving a whole request.'),
    headerTimeout: timeout
      .default(60_000)
      .describe("The time limit for receiving a request's headers."),
    writeTimeout: timeout
      .default(0)
      .describe('The time limit for sending a response. 0 is no limit.'),
    idleTimeout: timeout.default(75_000).describe('How long an idle connection stays open.'),
    livenessPath: probePath
      .default('/healthz')
      .describe('The path of the liveness probe. Empty turns it off.'),
    readinessPath: probePath
      .default('/readyz')
      .describe('The path of the readiness probe. Empty turns it off.'),
  })
  .check(
    ({ livenessPath, readinessPath }) => livenessPath === '' || livenessPath !== readinessPath,
    'has the same livenessPath and readinessPath',
  );

const Health = t.struct({
  timeout: timeout.default(2000).describe('The time limit for one health check.'),
  cache: timeout.default(1000).describe("How long a health check's result is reused."),
});

const Logger = t.struct({
  level: anyCaseEnum(LEVELS).optional().describe('The lowest level that is logged.'),
  file: t.string().optional().describe('A file to append to.'),
  console: t.bool().optional().describe('Whether to log to stdout.'),
  pretty: t.bool().optional().describe('Whether to write readable text instead of JSON.'),
  primary: t
    .bool()
    .default(false)
    .describe('Makes this the default logger, whose settings the others inherit.'),
});

const Loggers = t
  .map(Logger)
  .check(
    (all) => Object.values(all).filter((logger) => logger.primary).length <= 1,
    'has more than one primary logger',
  )
  .default({});

const Settings = t.struct({
  startupTimeout: timeout
    .key('app.startup.timeout')
    .default(60_000)
    .describe('The time limit for starting the app.'),
  shutdownTimeout: timeout
    .key('app.shutdown.timeout')
    .default(30_000)
    .describe('The time limit for stopping the app.'),
  shutdownDelay: timeout
    .key('app.shutdown.delay')
    .default(0)
    .describe('How long to keep serving after a stop has begun.'),
  health: Health.key('app.health'),
  http: Http.key('http.server'),
  loggers: Loggers.key('logger'),
});

export type HttpSettings = Infer<typeof Http>;
export type HealthSettings = Infer<typeof Health>;
export type LoggerSettings = Infer<typeof Loggers>;
export type Settings = Infer<typeof Settings>;

export const SETTINGS = value('', Settings);
export const WATCH_SETTING = value(
  'spring.app.config-local.watch',
  t.bool().optional().describe('Reloads the configuration when a file changes.'),
);
export const LOGGER_SETTINGS = value('logger', Loggers);
