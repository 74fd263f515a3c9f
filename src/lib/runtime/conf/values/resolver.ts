import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Assignment } from '../model/document.js';
import { formatKey, toPath, type Path } from '../model/keys.js';
import { LIMITS } from '../model/limits.js';
import { describeOwner, type Origin } from '../model/origin.js';
import {
  isBarePlaceholder,
  parseTemplate,
  TemplateError,
  type Placeholder,
  type Template,
} from '../model/template.js';
import { maskPasswords, passwordPlaceholders } from '../secrets/embedded.js';
import { locateOrigin } from '../secrets/locations.js';
import { MASK } from '../secrets/names.js';
import type { Store } from './store.js';

/** A value with its placeholders filled in, and the same as it may be shown. */
export interface Resolved {
  readonly text: string;
  readonly masked: string;
  readonly steps: readonly Step[];
}

/** How one placeholder was filled. Without an origin, its default was taken. */
export interface Step {
  readonly key: Resolved;
  readonly origin: Origin | undefined;
  readonly result: Resolved;
}

/** Whose text is being expanded. */
interface Owner {
  readonly key: string;
  readonly origin: Origin | undefined;
  /** In a secret, what looks like a placeholder's name may be a part of the secret. */
  readonly hidesNames: boolean;
}

/** Suggestions compare against every key, which a flood of mistakes would make slow. */
const MAX_SUGGESTIONS = 20;

function plain(text: string): Resolved {
  return { text, masked: text, steps: [] };
}

/** Expands placeholders against a store. Each key is expanded once. Failures are `DiagnosticError`s. */
export class Resolver {
  readonly #store: Store;
  readonly #results = new Map<string, Resolved | DiagnosticError>();
  readonly #open: Owner[] = [];
  #depth = 0;
  #suggestions = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  /** The value of a key. A list of values is joined by commas. */
  get(path: Path): Resolved | undefined {
    const assignment = this.#store.value(path);
    this.#store.usage?.read(path, assignment?.path);
    if (assignment) return this.#resolveOnce(path, assignment);

    const segments = this.#store.segments(path);
    const isList =
      segments.length > 0 || this.#store.tree.root.find(path)?.current?.kind === 'list';
    const hasValue = (segment: unknown, index: number): boolean =>
      segment === index && this.#store.value([...path, index]) !== undefined;
    if (!isList || !segments.every(hasValue)) return undefined;
    const items = segments.flatMap((segment) => this.get([...path, segment]) ?? []);
    return this.#joined(items, ',', { key: formatKey(path), origin: undefined, hidesNames: false });
  }

  /** Expands text that is no key's value. `label` names it in errors. */
  expand(text: string | Template, label: string, origin?: Origin): Resolved {
    const owner = { key: label, origin, hidesNames: false };
    const result = this.#expand(typeof text === 'string' ? this.#parse(text, owner) : text, owner);
    return { ...result, masked: maskPasswords(result.masked) };
  }

  #resolveOnce(path: Path, assignment: Assignment): Resolved {
    const key = formatKey(path);
    let result = this.#results.get(key);
    if (!result) {
      try {
        result = this.#resolve(key, path, assignment);
      } catch (error) {
        if (!(error instanceof DiagnosticError)) throw error;
        result = error;
      }
      this.#results.set(key, result);
    }
    if (result instanceof DiagnosticError) throw result;
    return result;
  }

  #resolve(key: string, path: Path, { text, origin, isLiteral, failure }: Assignment): Resolved {
    if (failure) fail(failure);
    let result = plain(text);
    if (!isLiteral && text.includes('${')) {
      const isSecret = this.#store.isSecret(path);
      const template = this.#parse(text, { key, origin, hidesNames: isSecret });
      const owner = { key, origin, hidesNames: isSecret && !isBarePlaceholder(template) };
      const start = this.#open.findIndex((other) => other.key === key);
      if (start !== -1) {
        const chain = [...this.#open.slice(start), owner].map((link) => link.key);
        fail(confMessages.placeholderCycle({ chain, at: locateOrigin(origin) }));
      }
      this.#open.push(owner);
      try {
        result = this.#expand(template, owner);
      } finally {
        this.#open.pop();
      }
    }
    return {
      text: result.text,
      masked: this.#store.isSecret(path, result.text) ? MASK : maskPasswords(result.masked),
      steps: result.steps,
    };
  }

  #parse(text: string, owner: Owner): Template {
    try {
      return parseTemplate(text);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      return reject(owner, error.message, error.hint);
    }
  }

  #expand(template: Template, owner: Owner): Resolved {
    if (this.#depth > LIMITS.nesting) {
      reject(owner, `nests placeholders over the limit of ${LIMITS.nesting}`);
    }
    this.#depth++;
    try {
      const passwords = passwordPlaceholders(template);
      const pieces = template.map((part) => {
        if (typeof part === 'string') return plain(part);
        const password = passwords.get(part);
        if (!password) return this.#fill(part, owner);
        const hidesNames = owner.hidesNames || !isBarePlaceholder(password);
        return { ...this.#fill(part, { ...owner, hidesNames }), masked: MASK };
      });
      return this.#joined(pieces, '', owner);
    } finally {
      this.#depth--;
    }
  }

  #joined(pieces: readonly Resolved[], separator: string, owner: Owner): Resolved {
    // A mask can be longer than what it hides.
    const length = pieces.reduce(
      (sum, piece) => sum + Math.max(piece.text.length, piece.masked.length),
      0,
    );
    if (length > LIMITS.resolvedLength) reject(owner, 'resolves to more than the limit of 1 MiB');
    return {
      text: pieces.map((piece) => piece.text).join(separator),
      masked: pieces.map((piece) => piece.masked).join(separator),
      steps: pieces.flatMap((piece) => piece.steps),
    };
  }

  #fill(placeholder: Placeholder, owner: Owner): Resolved {
    const key = this.#expand(placeholder.key, owner);
    const path = toPath(key.text.trim());
    const name = owner.hidesNames ? MASK : key.masked;
    const { isFallback, isStandIn } = this.#store.value(path) ?? {};
    const isUnset = isFallback || (isStandIn && !!placeholder.fallback);
    const found = isUnset ? undefined : this.get(path);
    let result = found;
    if (!result && !isUnset && this.#store.has(path)) {
      reject(owner, `has the placeholder \${${name}}, which is a map and not a value`);
    }
    result ??= placeholder.fallback
      ? this.#expand(placeholder.fallback, owner)
      : this.#unresolved(name, owner);
    if (this.#store.isSecret(path, result.text)) result = { ...result, masked: MASK };

    const source = this.#store.value(path) ?? this.#store.value([...path, 0]);
    const step = { key, origin: found && source?.origin, result };
    return { text: result.text, masked: result.masked, steps: [...key.steps, step] };
  }

  #unresolved(name: string, { key, origin }: Owner): never {
    const keys = this.#open.map((link) => link.key);
    const chain = keys.length > 1 ? ` (${[...keys, name].join(' -> ')})` : '';
    const hint = this.#suggestion(name, key) ?? `set it, or give it a default: \${${name}:=value}`;
    const [owner, at] = [describeOwner(key, origin), locateOrigin(origin)];
    return fail(confMessages.unresolved({ owner, name, chain, hint, at }));
  }

  #suggestion(name: string, ownKey: string): string | undefined {
    if (this.#suggestions++ >= MAX_SUGGESTIONS) return undefined;
    const keys = this.#store.tree.root.leaves().map((leaf) => leaf.key);
    const others = keys.filter((key) => key !== ownKey);
    return didYouMean(name, others);
  }
}

function fail(diagnostic: Diagnostic): never {
  throw new DiagnosticError([diagnostic]);
}

function reject({ key, origin }: Owner, reason: string, hint?: string): never {
  return fail(
    confMessages.badPlaceholder({
      owner: describeOwner(key, origin),
      reason,
      hint,
      at: locateOrigin(origin),
    }),
  );
}
