// Mocks of functions and methods. They are shared by all tests, so the rules travel by async context.
import { AsyncLocalStorage } from 'node:async_hooks';
import { ledgerOf, type Ledger, type MockManager } from './manager.js';
import type { Mocker, MockerOf } from './mocker-types.js';
import { createMocker, type Traits } from './mocker.js';
import type { SignaturesOf, WithReceiver } from './signatures.js';

type AnyFunction = (...args: never[]) => unknown;
type MethodName<Target> = {
  [Key in keyof Target]-?: NonNullable<Target[Key]> extends AnyFunction ? Key : never;
}[keyof Target];
/** With no generator to ask, the only zero value known here is `undefined`. */
type ReturnsNothing<Fn> = undefined extends SignaturesOf<Fn>['result'] ? true : false;

const currentLedger = new AsyncLocalStorage<Ledger>();
const mockableFunctions = new WeakSet<object>();
/** The object on which each method's stand-in was put. */
const methodOwners = new WeakMap<object, object>();

/**
 * Runs `work`, and any async work that it starts, with the function and method rules of `manager`.
 */
export function withManager<Result>(manager: MockManager, work: () => Result): Result {
  return currentLedger.run(ledgerOf(manager), work);
}

/** A proxy, so that the function keeps its name, its properties and its use with `new`. */
function intercept<Fn extends AnyFunction>(original: Fn, passesReceiver: boolean): Fn {
  const standIn: Fn = new Proxy(original, {
    apply(target, receiver: unknown, args: unknown[]): unknown {
      const seen = passesReceiver ? [receiver, ...args] : args;
      const answer = currentLedger.getStore()?.stubs.get(standIn)?.take(seen)?.answer;
      return answer ? answer(receiver, seen) : Reflect.apply(target, receiver, args);
    },
  });
  return standIn;
}

function traitsOf(fn: object): Traits {
  return { async: Reflect.get(fn, Symbol.toStringTag) === 'AsyncFunction' };
}

/**
 * Lets `mockFunction` replace a function. Outside `withManager` it is the original.
 *
 * @example
 * export const fetchRate = mockable(async (code: string) => rates.get(code));
 */
export function mockable<Fn extends AnyFunction>(fn: Fn): Fn {
  if (mockableFunctions.has(fn)) return fn;
  const standIn = intercept(fn, false);
  mockableFunctions.add(standIn);
  return standIn;
}

/**
 * A copy of a module whose functions are mockable. Classes stay as they are.
 *
 * @example
 * vi.mock('./rates.js', async (importOriginal) => mockableModule(await importOriginal<object>()));
 */
export function mockableModule<Module extends object>(module: Module): Module {
  const entries = Object.entries(module).map(([name, value]: [string, unknown]) => {
    const isPlainFunction =
      typeof value === 'function' && !/^class\b/.test(Function.prototype.toString.call(value));
    return [name, isPlainFunction ? mockable(value as AnyFunction) : value];
  });
  return Object.fromEntries(entries) as Module;
}

/**
 * @example
 * mockFunction(r, fetchRate).resolves(1.1);
 */
export function mockFunction<Fn extends AnyFunction>(
  manager: MockManager,
  fn: Fn,
): Mocker<Fn, ReturnsNothing<Fn>> {
  const name = fn.name || 'a function';
  if (!mockableFunctions.has(fn)) {
    throw new TypeError(`Wrap ${name} in mockable() where it is defined`);
  }
  const stub = ledgerOf(manager).stubFor(fn, name);
  return createMocker(stub, traitsOf(fn)) as Mocker<Fn, ReturnsNothing<Fn>>;
}

type MethodMocker<Target, Fn> = MockerOf<
  WithReceiver<SignaturesOf<Fn>, Target>,
  Target,
  ReturnsNothing<Fn>
>;

/**
 * Rules for a method of an object or a prototype. They get the receiver first.
 *
 * @example
 * mockMethod(r, Cart.prototype, 'total').handle((cart, tax) => cart.sum + tax);
 */
export function mockMethod<Target extends object, Name extends MethodName<Target>>(
  manager: MockManager,
  target: Target,
  name: Name,
): MethodMocker<Target, NonNullable<Target[Name]>> {
  const method = target[name];
  if (typeof method !== 'function') {
    throw new TypeError(`${String(name)} is not a method of this object`);
  }

  // The stand-in stays for good: other tests may be using it, and without rules it changes nothing.
  let standIn = method as AnyFunction;
  if (methodOwners.get(standIn) !== target) {
    const original = Object.hasOwn(target, name) ? standIn : inherited(standIn, target, name);
    standIn = intercept(original, true);
    methodOwners.set(standIn, target);
    Object.defineProperty(target, name, { value: standIn, writable: true, configurable: true });
  }
  const stub = ledgerOf(manager).stubFor(standIn, String(name));
  return createMocker(stub, traitsOf(method)) as MethodMocker<Target, NonNullable<Target[Name]>>;
}

/**
 * Looks like `method`, async or not, but calls what the parent has at the time, since another test
 * may yet put a stand-in there.
 */
function inherited(method: AnyFunction, target: object, name: PropertyKey): AnyFunction {
  return new Proxy(method, {
    apply(_method, receiver: unknown, args: unknown[]): unknown {
      const parent = Reflect.getPrototypeOf(target) ?? {};
      return Reflect.apply(Reflect.get(parent, name) as AnyFunction, receiver, args);
    },
  });
}
