// Finds the methods that the app would call and that a bean lacks, without making the bean.
import { EventEmitter } from 'node:events';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { closest } from '../../base/suggest.js';
import type { Definition, Role } from '../container/definition.js';
import { describe, type Slot } from '../container/slot.js';
import { HealthCheck } from './context.js';

const ROLE_METHODS: Record<Role, readonly [use: string, methods: readonly string[]]> = {
  runner: ['.asRunner()', ['run']],
  job: ['.asJob()', ['run']],
  server: ['.asServer()', ['listenAndServe', 'shutdown']],
};

/** Ways for a class to gain members that its text does not name. */
const DYNAMIC_MEMBERS = [
  /\bthis\[/,
  // It hands itself to a function, such as `Object.assign`, that is no helper of the compiler's.
  /(?<!\.(?:bind|call|apply)|__name|__publicField|__private\w+)\(\s*this\s*[,)]/,
  // Its constructor returns some other object.
  /\bconstructor\s*\([^)]*\)\s*\{[^}]*\breturn\b/,
];

export function missingMethods(slot: Slot): Diagnostic[] {
  const { definition } = slot;
  const { source, fields } = definition;
  if (!source) return [];
  const isClass = 'type' in source;
  const holder = Object(
    isClass ? Reflect.get(source.type, 'prototype') : source.instance,
  ) as object;
  const mayHave = (method: string): boolean =>
    method in holder ||
    fields.some(([key]) => key === method) ||
    (isClass && mayGainMember(source.type, method));

  return calledMethods(definition)
    .filter(({ method }) => !mayHave(method))
    .map(({ method, use }) => {
      const near = closest(method, memberNames(holder));
      const hint = near && `did you mean '${near}'?`;
      return appMessages.missingMethod({ bean: describe(slot), method, use, hint });
    });
}

function calledMethods(definition: Definition): { method: string; use: string }[] {
  const hooks = (['init', 'destroy'] as const).flatMap((phase) => {
    const method = definition[phase];
    return typeof method === 'string' ? [{ method, use: `.${phase}()` }] : [];
  });
  const roles = definition.roles.flatMap((role) => {
    const [use, methods] = ROLE_METHODS[role];
    return methods.map((method) => ({ method, use }));
  });
  const isCheck = definition.tokens.includes(HealthCheck);
  return [...hooks, ...roles, ...(isCheck ? [{ method: 'check', use: HealthCheck.name }] : [])];
}

/** A field such as `connect = () => …` is on no prototype, and shows only in the class's text. */
function mayGainMember(type: object, name: string): boolean {
  const patterns = [...memberPatterns(name), ...DYNAMIC_MEMBERS];
  return chainOf(type)
    .filter((each) => each !== EventEmitter && typeof each === 'function')
    .map((each) => Function.prototype.toString.call(each))
    .some(
      (text) =>
        // A plain function may do anything, and a bound or native one shows no text.
        !text.startsWith('class') || patterns.some((pattern) => pattern.test(text)),
    );
}

/** Where a name may become a member's. In a message or a comment, it is only a word. */
function memberPatterns(name: string): RegExp[] {
  const word = name.replace(/\W/g, '\\$&');
  const onThis = `\\bthis\\.${word}(?![\\w$])`;
  const assigned = `(?<![\\w$#])${word}\\s*=(?![=>])`;
  const emptyField = `(?<![\\w$.#])${word}\\s*(?:[;}]|/[/*]|$)`;
  const objectKey = `[{,]\\s*(?:async\\s+)?${word}\\s*[:(,]`;
  const quoted = `(['"])${word}\\1`;
  return [onThis, assigned, emptyField, objectKey, quoted].map((each) => new RegExp(each, 'm'));
}

function memberNames(holder: object): string[] {
  return chainOf(holder).flatMap((each) => Object.getOwnPropertyNames(each));
}

/** It and what it inherits from, short of what all objects or all functions have. */
function chainOf(start: object): object[] {
  const chain: object[] = [];
  for (let each: object | null = start; each; each = Reflect.getPrototypeOf(each)) {
    if (each !== Object.prototype && each !== Function.prototype) chain.push(each);
  }
  return chain;
}
