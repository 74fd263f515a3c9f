import { propertiesOf, type Properties } from '../binding/properties.js';
import { loadAppLayers } from './app.js';
import { loadBoot } from './boot.js';
import type { Loaded } from './layer-stack.js';
import type { ConfigOptions, LoadOptions } from './options.js';

/** Reads and merges the layers. Throws a `DiagnosticError` with all that is wrong with them. */
export function load(options: LoadOptions): Promise<Loaded> {
  return options.boot ? loadBoot(options) : loadAppLayers(options);
}

/**
 * Reads the layers, exactly as `gs conf` does.
 *
 * @example
 * const props = await loadConfig({ defaults: { 'db.pool': 8 } });
 * const pool = props.bind(value('db.pool', t.int()));
 */
export function loadConfig(options: ConfigOptions = {}): Promise<Properties> {
  return loadProperties({ ...options, centres: options.centres ?? {} });
}

/** As `loadConfig`, with the options that are not public. */
export async function loadProperties(options: LoadOptions): Promise<Properties> {
  return propertiesOf(await load(options), options.splitters);
}
