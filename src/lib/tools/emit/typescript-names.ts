import { NamePool } from './name-pool.js';

/** What cannot name a module's constant or type, in an ES module or once compiled to CommonJS. */
const RESERVED = new Set(
  `abstract any arguments as asserts await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export exports extends false finally for
  function globalThis if implements import in infer instanceof interface intrinsic keyof let module
  namespace never new null number object package private protected public readonly require return
  static string super switch symbol this throw true try typeof undefined unique unknown var void
  while with yield Object __esModule __proto__`.split(/\s+/),
);

/** The names of one TypeScript scope. One that is taken gains a `$`. */
export class NameScope extends NamePool {
  constructor(reserved: Iterable<string> = RESERVED) {
    super('$', reserved);
  }
}
