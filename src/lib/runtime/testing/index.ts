// `gs-toolchain/testing`: starts an app for one test.
export { mockFor, startTest, type TestOptions, type TestRun } from './start-test.js';
