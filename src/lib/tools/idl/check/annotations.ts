import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Annotated } from '../model.js';
import { numberValue, stringValue } from '../syntax/literals.js';
import { locate, type AnnotationNode, type Span } from '../syntax/tree.js';
import { UniqueNames, type Scope } from './scope.js';

type AnnotationValue = string | boolean | number | bigint;

/** What people write on a field when they come from other schema languages. */
const FOREIGN_ANNOTATIONS: [RegExp, string][] = [
  [/^min(imum|Value)?$/i, 'write a rule, such as validate="$ >= 1"'],
  [/^max(imum|Value)?$/i, 'write a rule, such as validate="$ <= 5"'],
  [/^min_?(len|length|items)$/i, 'write a rule, such as validate="len($) >= 1"'],
  [/^max_?(len|length|items)$/i, 'write a rule, such as validate="len($) <= 80"'],
  [/^(pattern|regexp?)$/, `write a rule, such as validate="regexp($, '^a')"`],
  [/^email$/, 'write a rule, such as validate="Email($)"'],
  [/^(required|optional|nullable)$/, "write it before the type, as in 'required string name'"],
  [/^default$/, "write a default after the name, as in 'int size = 10'"],
];

/** What people write on an rpc or a service, and expect it to do something. */
const PROMISING_ANNOTATIONS: [RegExp, string][] = [
  [
    /^(secur(ity|ed?)|auth(oriz|enticat)\w*|require_?auth|guards?|public|protected)$/i,
    'declare a scheme, as in auth Token (scheme="bearer"), and write auth=Token',
  ],
  [/^(roles?|permissions?)$/i, 'write scopes="…", and check them in your auth function'],
  [/^(tags?|group)$/i, 'put the rpcs in a service, whose name becomes their OpenAPI tag'],
  [/^(throws|raises|responses?)$/i, 'declare an error, and write errors=[NotFound]'],
  [/^((status|http|response|success)_?(code|status)|code)$/i, 'write status=201'],
  [/^(produces|consumes|accepts?)$/i, 'write contentType="…" or media="…"'],
  [/^timeout$/i, 'write connTimeout, readTimeout or writeTimeout, which apply to clients'],
  [/^(max_?(body|size)\w*|body_?limit)$/i, 'write max_bytes=1000'],
  [
    /^(cache\w*|cors|idempotent|middlewares?|rate_?limit|retr(y|ies)|throttle|transaction(al)?)$/i,
    'do this in middleware, or in an interceptor',
  ],
];

function hintFor(name: string, known: readonly string[]): string | undefined {
  const foreign = [
    ...(known.includes('validate') ? FOREIGN_ANNOTATIONS : []),
    ...(known.includes('auth') ? PROMISING_ANNOTATIONS : []),
  ];
  return foreign.find(([pattern]) => pattern.test(name))?.[1] ?? didYouMean(name, known);
}

/** The annotations of one field, member or rpc, read by the type that each should have. */
export class Annotations {
  readonly #scope: Scope;
  readonly #nodes = new Map<string, AnnotationNode>();

  constructor(scope: Scope, nodes: readonly AnnotationNode[], known: readonly string[]) {
    this.#scope = scope;
    const names = new UniqueNames(scope, 'annotation');
    for (const node of nodes) {
      const name = node.name.text;
      if (names.add(name, node.name)) this.#nodes.set(name, node);
      const hint = known.includes(name) ? undefined : hintFor(name, known);
      if (hint) scope.report(idlMessages.misspeltAnnotation({ name, hint, at: locate(node.name) }));
    }
  }

  node(name: string): AnnotationNode | undefined {
    return this.#nodes.get(name);
  }

  value(name: string): AnnotationValue | undefined {
    const node = this.#nodes.get(name);
    return node && this.#valueOf(node);
  }

  /** Whether the value is a list or a choice of names, such as `[A, B]` or `A | B`. */
  hasNames(name: string): boolean {
    return 'groups' in (this.node(name)?.value ?? {});
  }

  string(name: string): string | undefined {
    const value = this.value(name);
    if (value === undefined || (typeof value === 'string' && !this.hasNames(name))) return value;
    return this.reject(name, 'a string');
  }

  /** A name alone, `true` and `"true"` all turn a flag on. */
  flag(name: string): boolean {
    const value = String(this.value(name) ?? false);
    if (value !== 'true' && value !== 'false') this.reject(name, 'true or false');
    return value === 'true';
  }

  /** Reports that the annotation's value is not what `expected` describes. */
  reject(name: string, expected: string, hint?: string): undefined {
    const node = this.#nodes.get(name);
    if (!node) return undefined;
    const found = node.value?.text;
    const place: Span = node.value ?? node;
    const at = locate(place);
    return this.#scope.report(idlMessages.wrongValue({ what: name, expected, found, at, hint }));
  }

  /**
   * Warns that the annotation has no effect. This is for those that a project may have had for
   * other tools before they had a meaning here, and so must still compile with.
   */
  ignore(name: string, reason: string, hint?: string): undefined {
    const node = this.#nodes.get(name);
    if (!node) return undefined;
    return this.#scope.report(idlMessages.noEffect({ name, reason, hint, at: locate(node) }));
  }

  /** As `string`, for such an annotation. */
  text(name: string): string | undefined {
    const value = this.value(name);
    if (typeof value === 'string' && value.trim() !== '' && !this.hasNames(name)) return value;
    return this.ignore(name, 'it needs a non-empty string as its value');
  }

  /** A whole number, with or without quotes. */
  wholeNumber(name: string): number | undefined {
    const text = String(this.value(name));
    return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
  }

  toModel(): Annotated {
    const annotations = new Map<string, AnnotationValue>();
    for (const [name, node] of this.#nodes) annotations.set(name, this.#valueOf(node));
    const mark = String(annotations.get('deprecated') ?? false);
    const reason = mark === 'true' ? '' : mark;
    return { annotations, deprecated: mark === 'false' ? undefined : reason };
  }

  /** A name stands for its constant if there is one, else for itself, as in `method=GET`. */
  #valueOf({ value }: AnnotationNode): AnnotationValue {
    switch (value?.kind) {
      case undefined:
        return true;
      case 'list':
      case 'choice':
        return value.text;
      case 'bool':
        return value.text === 'true';
      case 'string':
        return stringValue(value);
      case 'name':
        return this.#scope.constants.get(value.text)?.value.value ?? value.text;
      case 'number': {
        const number = numberValue(value.text);
        return 'reason' in number ? value.text : number.value;
      }
    }
  }
}
