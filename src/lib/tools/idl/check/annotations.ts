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
  [/^(format|email)$/, 'write a rule, such as validate="Email($)"'],
  [/^(required|optional)$/, "it goes before the type: 'required string name'"],
  [/^default$/, "a default follows the name: 'int size = 10'"],
];

function hintFor(name: string, known: readonly string[]): string | undefined {
  const foreign = known.includes('validate') ? FOREIGN_ANNOTATIONS : [];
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

  string(name: string): string | undefined {
    const value = this.value(name);
    if (value === undefined || typeof value === 'string') return value;
    return this.refuse(name, 'a string');
  }

  /** A name alone, `true` and `"true"` all turn a flag on. */
  flag(name: string): boolean {
    const value = String(this.value(name) ?? false);
    if (value !== 'true' && value !== 'false') this.refuse(name, 'true or false');
    return value === 'true';
  }

  /** Reports that the annotation's value is not what `expected` describes. */
  refuse(name: string, expected: string, hint?: string): undefined {
    const node = this.#nodes.get(name);
    if (!node) return undefined;
    const found = node.value?.text ?? 'left without a value';
    const place: Span = node.value ?? node;
    const at = locate(place);
    return this.#scope.report(idlMessages.wrongValue({ what: name, expected, found, at, hint }));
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
