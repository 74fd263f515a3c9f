import type { Closer, Entity } from '@app/base.js';
import type { EventEmitter } from 'node:events';
import { tag } from './base.js';

interface Hidden {
  // A comment that must not swallow the copy.
  key: string;
}

export interface Store<T extends Entity = Entity, O extends Hidden = Hidden> extends Closer {
  find(query: { id: number }, options?: O): Promise<T | undefined>;
  map<R>(convert: (item: T) => R): R[];
}

export interface Service {
  readonly limit: number;
  note?: string;
  get state(): 'on' | 'off';
  do(n: number, text: string): number;
  format(template: string, ...values: unknown[]): string;
  sum(...terms: readonly number[]): number;
  parse(text: string): number;
  parse(value: number, radix: number): string;
  bound(this: { base: number }, n: number): number;
  hook?(): boolean;
  callback: (error: Error | null) => void;
  'content-type'(): string;
  isText(value: unknown): value is string;
  chain(): this;
  [Symbol.asyncIterator](): AsyncIterator<number>;
  [tag](): string;
}

export interface Clashing {
  Get(): number;
  get(): number;
  mockGet(): number;
}

export interface Callable {
  (n: number): string;
  new (n: number): Entity;
  name: string;
}

export interface Handlers {
  [event: string]: (n: number) => number;
}

export interface Merged {
  first(): number;
}
export interface Merged {
  second(): number;
}

export interface Bus extends Pick<EventEmitter, 'emit' | 'on'> {
  topic: string;
}

export type Getters<T> = { [K in 'a' | 'b' as `get${Uppercase<K>}`]: () => T } & Closer;

// eslint-disable-next-line @typescript-eslint/no-namespace -- it is one of the shapes under test
export declare namespace Billing {
  interface Gateway {
    charge(cents: number): boolean;
  }
}

export abstract class Shape {
  abstract area(): number;
  describe(): string {
    return String(this.area());
  }
}

export abstract class Secretive {
  protected abstract reveal(): void;
}

export type Mode = 'a' | 'b';
