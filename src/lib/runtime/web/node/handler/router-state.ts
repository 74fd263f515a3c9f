import { MAX_TIMER } from '../../../../base/async.js';
import { Activity } from '../../core/activity.js';
import type { Shared } from '../../core/base-context.js';
import { positive, toSettings, type ServingOptions } from '../../core/settings.js';
import type { BodyParser } from '../binding/parsers.js';
import { Templates, type TemplateOptions } from '../rendering/templates.js';

/**
 * The options of `createRouter`.
 *
 * @example
 * createRouter({ bodyLimit: 1024 * 1024, strictJson: true, templates: { dir: 'views' } });
 */
export interface RouterOptions extends ServingOptions {
  /** Where `ctx.template` finds its templates. */
  readonly templates?: TemplateOptions | undefined;
  /** Milliseconds that `close()` waits for the handlers of streams and sockets. 5,000 by default. */
  readonly closeTimeout?: number | undefined;
}

/** What all requests of one router share. */
export interface RouterState extends Shared {
  /** By media type. */
  readonly parsers: Map<string, BodyParser>;
  readonly templates: Templates | undefined;
  readonly closeTimeout: number;
}

export function createState(options: RouterOptions): RouterState {
  return {
    settings: toSettings(options),
    activity: new Activity(),
    parsers: new Map(),
    templates: options.templates && new Templates(options.templates),
    closeTimeout: Math.min(positive('closeTimeout', options.closeTimeout ?? 5000), MAX_TIMER),
  };
}
