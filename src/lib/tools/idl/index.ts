// `gs-toolchain/idl`: the compiler as a library.
export type { Diagnostic, Location } from '../../base/diagnostics/diagnostic.js';
export { formatDiagnostics } from '../../base/diagnostics/format.js';
export { compile, type Compilation, type SourceText } from './compile.js';
export type * from './model.js';
export { compileProject } from './project.js';
