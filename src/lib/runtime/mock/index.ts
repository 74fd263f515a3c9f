// `gs-toolchain/mock`: rules, call records and verification, for any test runner.
export {
  mockable,
  mockableModule,
  mockFunction,
  mockMethod,
  withManager,
} from './context-mocks.js';
export { defineMock, type MockSpec, type Unchecked } from './define-mock.js';
export { MockError, MockManager } from './manager.js';
export type { Mocker } from './mocker-types.js';
