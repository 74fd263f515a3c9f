import { Stub } from './stub.js';

/** A mock was used in a way that its rules do not allow. */
export class MockError extends Error {
  override readonly name = 'MockError';
}

/** What a manager knows. It is kept apart, so that the manager's public face is two methods. */
export class Ledger {
  readonly stubs = new Map<object, Stub>();
  failures: string[] = [];

  stubFor(owner: object, label: string): Stub {
    const stub = this.stubs.get(owner) ?? new Stub(label);
    this.stubs.set(owner, stub);
    return stub;
  }

  /** Remembers a failure, since the code under test may swallow the error. */
  fail(message: string): MockError {
    this.failures.push(message);
    return new MockError(message);
  }
}

const ledgers = new WeakMap<MockManager, Ledger>();

export function ledgerOf(manager: MockManager): Ledger {
  const ledger = ledgers.get(manager);
  if (!ledger) throw new TypeError('The first argument must be a MockManager');
  return ledger;
}

/**
 * Holds the rules and the calls of one test.
 *
 * @example
 * const r = new MockManager();
 * const repo = new RepoMockImpl(r);
 * repo.mockFind().once().resolves(book);
 * r.verify();
 */
export class MockManager {
  constructor() {
    ledgers.set(this, new Ledger());
  }

  /** Throws for unmatched calls, unset data that was read, unmet counts, and unfinished or hidden rules. */
  verify(): void {
    const { stubs, failures } = ledgerOf(this);
    const problems = [...failures, ...[...stubs.values()].flatMap((stub) => stub.problems())];
    if (problems.length > 0) throw new MockError(problems.join('\n'));
  }

  /** Forgets every rule, call and failure. The mocks stay usable. */
  reset(): void {
    const ledger = ledgerOf(this);
    ledger.failures = [];
    for (const stub of ledger.stubs.values()) stub.reset();
  }
}
