// What generated files call. Files generated earlier must keep working, so this only ever grows.
import { ledgerOf, type Ledger, type MockManager } from './manager.js';
import { createMocker, raise, type Traits } from './mocker.js';

/** Stands in generated type parameters wherever the mocked type's own say `any`. */
export type Unchecked = ReturnType<typeof JSON.parse>;

export interface MemberSpec extends Traits {
  /** By default a method. The others are a type's call, construct and index signatures. */
  readonly kind?: 'call' | 'new' | 'index';
  readonly key?: PropertyKey;
  /** It is absent until it has a rule. */
  readonly optional?: boolean;
}

export interface MockSpec {
  /** By the name of each `mockXxx` method. */
  readonly mockers: Readonly<Record<string, MemberSpec>>;
  /** The data properties that are not optional. */
  readonly required?: readonly string[];
  /** The properties that are mocks themselves. Each is made when it is first read. */
  readonly nested?: readonly { readonly key: string; readonly spec: () => MockSpec }[];
}

type Implementation = (this: unknown, ...args: unknown[]) => unknown;

/** Makes the constructor of a generated mock. */
export function defineMock<Constructor>(name: string, spec: MockSpec): Constructor {
  return function Mock(manager: MockManager, data: object = {}): object {
    return new MockBuilder(name, ledgerOf(manager), spec).build(data);
  } as Constructor;
}

class MockBuilder {
  readonly #name: string;
  readonly #ledger: Ledger;
  readonly #spec: MockSpec;
  readonly #signatures = new Map<MemberSpec['kind'], Implementation>();
  readonly #mock: object;

  /** A property that can be called and has methods too passes its function as `base`. */
  constructor(name: string, ledger: Ledger, spec: MockSpec, base?: object) {
    this.#name = name;
    this.#ledger = ledger;
    this.#spec = spec;
    const signatures = this.#signatures;
    const isFunction = Object.values(spec.mockers).some(
      ({ kind }) => kind === 'call' || kind === 'new',
    );
    function callable(this: unknown, ...args: unknown[]): unknown {
      return signatures.get(new.target ? 'new' : 'call')?.apply(this, args);
    }
    this.#mock = base ?? (isFunction ? callable : {});
  }

  build(data: object): object {
    for (const [mockerName, member] of Object.entries(this.#spec.mockers)) {
      const value =
        member.kind === 'index' ? this.#indexMocker(member) : this.#mocker(member, data);
      this.#define(mockerName, { value, writable: true });
    }
    for (const key of this.#spec.required ?? []) {
      const message = `${this.#name}.${key} was read, but is not set. Pass it in the mock's second argument.`;
      this.#defineUnset(key, () => {
        if (inherits(data, key)) return Reflect.get(data, key) as unknown;
        throw this.#ledger.fail(message);
      });
    }
    for (const { key, spec } of this.#spec.nested ?? []) this.#nest(key, spec, data);
    for (const [key, descriptor] of ownDescriptors(data)) this.#define(key, descriptor);
    return this.#mock;
  }

  #nest(key: string, spec: () => MockSpec, data: object): void {
    const method = Object.getOwnPropertyDescriptor(this.#mock, key)?.value as object | undefined;
    const label = `${this.#name}.${key}`;
    let mock: object | undefined;
    this.#defineUnset(key, () => {
      if (inherits(data, key)) return Reflect.get(data, key) as unknown;
      return (mock ??= new MockBuilder(label, this.#ledger, spec(), method).build({}));
    });
    if (method) this.#define(key, { enumerable: true });
  }

  #mocker(member: MemberSpec, data: object = {}): () => unknown {
    const { kind, key, optional } = member;
    const ledger = this.#ledger;
    const label = key === undefined ? this.#name : `${this.#name}.${String(key)}`;
    const stub = ledger.stubFor({}, label);

    function method(this: unknown, ...args: unknown[]): unknown {
      const answer = stub.take(args)?.answer;
      return answer ? answer(this, args) : raise(ledger.fail(stub.describeUnmatched(args)), member);
    }

    if (key === undefined) this.#signatures.set(kind, method);
    else if (optional) this.#defineUnset(key, () => (stub.rules.length > 0 ? method : undefined));
    else this.#set(key, method);
    return () => {
      if (key === undefined || !Object.hasOwn(data, key)) return createMocker(stub, member);
      throw new TypeError(
        `${label} was given in the mock's second argument, so it cannot have rules`,
      );
    };
  }

  #indexMocker(member: MemberSpec): (key: PropertyKey) => unknown {
    const mockers = new Map<PropertyKey, () => unknown>();
    return (key) => {
      const mocker = mockers.get(key) ?? this.#mocker({ ...member, key });
      mockers.set(key, mocker);
      return mocker();
    };
  }

  /** Not enumerable, so that printing, spreading and comparing the mock never read it. */
  #defineUnset(key: PropertyKey, get: () => unknown): void {
    this.#define(key, { get, set: (value) => this.#set(key, value), enumerable: false });
  }

  #set(key: PropertyKey, value: unknown): void {
    this.#define(key, { value, writable: true, enumerable: true });
  }

  #define(key: PropertyKey, descriptor: PropertyDescriptor): void {
    // This declines, and does not throw, for a function's own `prototype`.
    Reflect.defineProperty(this.#mock, key, { ...descriptor, configurable: true });
  }
}

/** An instance of a class has its getters on the prototype. */
function inherits(data: object, key: string): boolean {
  return key in data && !(key in Object.prototype);
}

function ownDescriptors(data: object): [PropertyKey, PropertyDescriptor][] {
  return Reflect.ownKeys(data).map((key) => [
    key,
    Object.getOwnPropertyDescriptor(data, key) ?? {},
  ]);
}
