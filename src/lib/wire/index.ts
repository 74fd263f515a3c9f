// All that generated code may use. Only what a project does use is copied into its runtime.ts.
export * from './api-error.js';
export * from './call.js';
export * from './codec.js';
export * from './from-fields.js';
export * from './from-text.js';
export * from './issues.js';
export * from './objects.js';
export * from './patterns.js';
export * from './problem.js';
export * from './read-values.js';
export * from './reader.js';
export * from './route.js';
export * from './rule-functions.js';
export * from './serve.js';
export * from './validators.js';
export * from './write-values.js';
