// `gs-toolchain/conf`: layered configuration, and typed binding.
export { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
export { dynamic, type Dynamic } from './binding/dynamic.js';
export { t, type ConfigType, type Infer } from './binding/types.js';
export { value, type ConfigValue } from './binding/value.js';
export type { Centre, CentreClient, CentreSource, RemoteContent } from './centre.js';
export type { ConfigOptions } from './options.js';
export { loadConfig, type Properties } from './properties.js';
