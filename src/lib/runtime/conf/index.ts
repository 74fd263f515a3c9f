// `gs-toolchain/conf`: layered configuration, and typed binding.
export { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
export { dynamic, type Dynamic } from './binding/dynamic.js';
export { t, type ConfigType, type Infer } from './binding/types.js';
export { value, type ConfigValue } from './binding/value.js';
export type { Centre, CentreClient, CentreSource, RemoteContent } from './remote/centre.js';
export type { ConfigOptions } from './load/options.js';
export type { Properties } from './binding/properties.js';
export { loadConfig } from './load/load.js';
