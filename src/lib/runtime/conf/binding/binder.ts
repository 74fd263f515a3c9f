import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { closest } from '../../../base/suggest.js';
import { isBrokenJsonList, startsLikeJson } from '../formats/json-text.js';
import { formatKey, toPath, type Path } from '../model/keys.js';
import { findGap, splitByCommas } from '../model/lists.js';
import { describeOrigin, describeOwner, type Origin } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';
import { MASK } from '../secrets/names.js';
import { Resolver } from '../values/resolver.js';
import type { Store } from '../values/store.js';
import { failedChecks, withCause } from './checks.js';
import { defaultText } from './default-text.js';
import { describeKeys } from './describe.js';
import { storeOfJson } from './json-value.js';
import type { Spec } from './types.js';
import { countsAsUnset, isBlank } from './unset.js';
import { parseTag, type Target } from './value.js';

/** Cuts one value into the elements of a list. */
export type Splitter = (text: string) => readonly string[];
export type Splitters = Readonly<Record<string, Splitter>>;

/** Text that is to be converted, and where it came from. */
interface Input {
  readonly key: string;
  readonly text: string;
  readonly masked: string;
  readonly origin: Origin | undefined;
}

/** What a tag says besides its key. */
type TagOptions = Omit<Target, 'path'>;

const NO_TAG: TagOptions = { fallback: undefined, splitter: undefined };
const TAG_ORIGIN: Origin = { layer: 'defaults', name: 'its tag' };
const MAX_SHOWN = 80;

/** One run of binding. It goes on after a mistake, so that all are reported together. */
export class Binder {
  readonly diagnostics: Diagnostic[] = [];
  readonly #store: Store;
  readonly #resolver: Resolver;
  /** For the placeholders in tags, which see all keys even while one JSON value is bound. */
  readonly #tagResolver: Resolver;
  readonly #splitters: Splitters;
  readonly #keysByVariable = new Map<string, string>();
  /** Grows with each secret read, which tells a check whether its value holds one. */
  #secretsRead = 0;

  constructor(store: Store, splitters: Splitters, tagResolver?: Resolver) {
    this.#store = store;
    this.#resolver = new Resolver(store);
    this.#tagResolver = tagResolver ?? this.#resolver;
    this.#splitters = splitters;
  }

  bindTag(tag: string, spec: Spec, parent: Path = []): unknown {
    const target = parseTag(tag);
    if (target.path) return this.#bind([...parent, ...target.path], spec, target);
    return this.#checked(spec, tag, undefined, () =>
      this.#fromTag(tag, spec, target, !!spec.isSecret),
    );
  }

  #bind(path: Path, spec: Spec, tag: TagOptions): unknown {
    const store = this.#store;
    const key = formatKey(path);
    if (spec.isSecret) store.declareSecret(path);
    if (store.usage && path.length > 0) {
      const fallback = store.has(path) ? undefined : defaultText(spec, tag.fallback);
      store.usage.bind({ path, isSecret: !!spec.isSecret, fallback });
    }
    const origin = store.value(path)?.origin ?? store.tree.root.find(path)?.firstOrigin;
    return this.#checked(spec, key, origin, () => {
      if (store.isSecret(path)) this.#secretsRead++;
      const givesWay =
        (spec.fallback || tag.fallback) && countsAsUnset(path, spec, store, this.#resolver);
      if (store.has(path) && !givesWay) return this.#fromStore(path, spec, tag.splitter, origin);
      const isStruct = spec.shape.kind === 'struct';
      if (tag.fallback && !isStruct) return this.#fromTag(key, spec, tag, store.isSecret(path));
      if (spec.fallback) return spec.fallback.value;
      // Each field of an unset struct may have a default of its own.
      return isStruct ? this.#fromStore(path, spec, undefined, origin) : this.#missing(path);
    });
  }

  /** Runs the checks on what `read` gives, unless reading it went wrong. */
  #checked(spec: Spec, key: string, origin: Origin | undefined, read: () => unknown): unknown {
    const mistakesBefore = this.diagnostics.length;
    const secretsBefore = this.#secretsRead;
    let value: unknown;
    try {
      value = read();
    } catch (error) {
      this.diagnostics.push(...diagnosticsOf(error));
    }
    if (value === undefined || this.diagnostics.length > mistakesBefore) return value;
    const holdsSecret = !!spec.isSecret || this.#secretsRead > secretsBefore;
    for (const reason of failedChecks(spec, value, holdsSecret)) this.#reject(key, origin, reason);
    return value;
  }

  #fromTag(key: string, spec: Spec, tag: TagOptions, isSecret: boolean): unknown {
    const { text, masked } = this.#tagResolver.expand(tag.fallback ?? [], key);
    if (spec.fallback && isBlank(text, spec)) return spec.fallback.value;
    return this.#fromText(
      { key, text, masked: isSecret ? MASK : masked, origin: TAG_ORIGIN },
      spec,
      tag.splitter,
    );
  }

  #fromStore(
    path: Path,
    spec: Spec,
    splitter: string | undefined,
    origin: Origin | undefined,
  ): unknown {
    const { shape } = spec;
    const key = formatKey(path);
    const segments = this.#store.segments(path);
    const assignment = this.#store.value(path);
    const segmentType = shape.kind === 'list' ? 'number' : 'string';
    const hasParts = segments.some((segment) => typeof segment === segmentType);
    const hasOnlyOtherParts = !hasParts && segments.length > 0;
    // An unrelated variable called `user` must not stand in the way of a struct of that name.
    const isStray = shape.kind === 'struct' && (assignment?.isLiteral || assignment?.text === '');
    const isPlainText = assignment && !isStray && (shape.kind === 'scalar' || !hasParts);
    const takesText =
      isPlainText || (assignment && shape.kind !== 'list' && this.#holdsJsonObject(path));
    const resolved = takesText && this.#resolver.get(path);
    if (resolved) {
      this.#noteVariable(path);
      const input = { key, text: resolved.text, masked: resolved.masked, origin };
      return this.#fromText(input, spec, splitter);
    }

    switch (shape.kind) {
      case 'scalar':
        return this.#reject(key, origin, `must be ${shape.expected}, not a list or a map`);
      case 'struct': {
        if (hasOnlyOtherParts) return this.#reject(key, origin, 'must be a map, not a list');
        const fields = shape.fields.map(([name, field]) => [
          name,
          this.bindTag(field.key ?? name, field, path),
        ]);
        return Object.fromEntries(fields);
      }
      case 'map':
        return Object.fromEntries(this.#entries(path, shape.item, ''));
      case 'list': {
        if (hasOnlyOtherParts) return this.#reject(key, origin, 'must be a list, not a map');
        const indexes = segments.filter((segment) => typeof segment === 'number');
        const gap = findGap(indexes);
        if (gap) return this.#reject(key, origin, gap.reason);
        return indexes.map((index) => this.#bind([...path, index], shape.item, NO_TAG));
      }
    }
  }

  #holdsJsonObject(path: Path): boolean {
    try {
      return /^\s*\{\s*["}]/.test(this.#resolver.get(path)?.text ?? '');
    } catch (error) {
      // Its children are bound without it, unless it was meant to be JSON.
      if (startsLikeJson(this.#store.value(path)?.text ?? '')) throw error;
      return false;
    }
  }

  /** In a map of single values, deeper keys are entries too: `logging.level` has `org.example`. */
  #entries(path: Path, item: Spec, prefix: string): [string, unknown][] {
    return this.#store.segments(path).flatMap((segment): [string, unknown][] => {
      const inner = [...path, segment];
      const name = prefix + String(segment);
      const goesDeeper =
        item.shape.kind === 'scalar' && typeof this.#store.segments(inner)[0] === 'string';
      const deeper = goesDeeper ? this.#entries(inner, item, `${name}.`) : [];
      return goesDeeper && !this.#store.value(inner)
        ? deeper
        : [[name, this.#bind(inner, item, NO_TAG)], ...deeper];
    });
  }

  #fromText(input: Input, spec: Spec, splitter: string | undefined): unknown {
    const { key, text, origin } = input;
    const { shape } = spec;
    const mayBeJson = shape.kind !== 'scalar' && splitter === undefined && startsLikeJson(text);
    const isSecret = spec.isSecret || (mayBeJson && this.#hidesSecretParts(key, spec));
    const holdsSecret = !!isSecret || input.masked !== text;
    if (holdsSecret) this.#secretsRead++;
    if (mayBeJson && (shape.kind === 'list' || text.trimStart().startsWith('{'))) {
      const path = toPath(key);
      const json = { path, text, origin: origin ?? TAG_ORIGIN, isSecret: holdsSecret };
      const parts = storeOfJson(
        { ...json, kind: 'value', isLiteral: true },
        this.#store,
        this.#resolver,
      );
      if (parts) return this.#fromJson(parts, path, spec, origin);
      if (shape.kind !== 'list' || isBrokenJsonList(text)) {
        return this.#reject(key, origin, 'starts like JSON, but is not valid JSON');
      }
    }
    if (shape.kind === 'list') {
      return this.#split(text, splitter).map((piece, index) => {
        const element = {
          key: `${key}[${index}]`,
          text: piece,
          masked: holdsSecret ? MASK : piece,
          origin,
        };
        return this.#checked(shape.item, element.key, origin, () =>
          this.#fromText(element, shape.item, undefined),
        );
      });
    }

    const found = shown(isSecret ? MASK : input.masked, text);
    if (shape.kind === 'map' && text === '') return {};
    if (shape.kind !== 'scalar') return this.#reject(key, origin, `must be a map, not ${found}`);
    const reason = `must be ${shape.expected}, not ${found}`;
    try {
      const value = shape.convert(text);
      return value === undefined ? this.#reject(key, origin, reason) : value;
    } catch (error) {
      return this.#reject(key, origin, withCause(reason, error, holdsSecret));
    }
  }

  #fromJson(parts: Store, path: Path, spec: Spec, origin: Origin | undefined): unknown {
    const inner = new Binder(parts, this.#splitters, this.#tagResolver);
    const value = inner.#fromStore(path, spec, undefined, origin);
    this.diagnostics.push(...inner.diagnostics);
    this.#secretsRead += inner.#secretsRead;
    return value;
  }

  /** One text that holds a secret field is a secret as a whole. */
  #hidesSecretParts(key: string, spec: Spec): boolean {
    if (!describeKeys('', spec).some(({ isSecret }) => isSecret)) return false;
    this.#store.declareSecret(toPath(key));
    this.#store.usage?.bind({ path: toPath(key), isSecret: true });
    return true;
  }

  #split(text: string, name: string | undefined): readonly string[] {
    if (name === undefined) return splitByCommas(text);
    const splitter = Object.hasOwn(this.#splitters, name) ? this.#splitters[name] : undefined;
    if (!splitter) {
      throw new TypeError(`No splitter is called '${name}'. Add it to the 'splitters' option.`);
    }
    return text === '' ? [] : splitter(text);
  }

  #noteVariable(path: Path): void {
    const variable = this.#store.looseVariable(path);
    if (!variable || variable.assignment !== this.#store.value(path)) return;
    const key = formatKey(path);
    const other = this.#keysByVariable.get(variable.name) ?? key;
    this.#keysByVariable.set(variable.name, key);
    if (other !== key) {
      this.diagnostics.push(
        confMessages.ambiguousVariable({ name: variable.name, keys: [other, key] }),
      );
    }
  }

  #missing(path: Path): undefined {
    const last = this.#store.tree.root.find(path)?.history.at(-1);
    const note = last ? `: ${describeOrigin(last.origin)} leaves it without a value` : '';
    const siblings = this.#store.segments(path.slice(0, -1)).map(String);
    const near = closest(String(path.at(-1)), siblings);
    const hint = near && `'${near}' is set; is that a misspelling of this key?`;
    this.diagnostics.push(
      confMessages.missingKey({ key: formatKey(path), note, hint, at: locateOrigin(last?.origin) }),
    );
    return undefined;
  }

  #reject(key: string, origin: Origin | undefined, reason: string): undefined {
    this.diagnostics.push(
      confMessages.badValue({
        owner: describeOwner(key, origin),
        reason,
        at: locateOrigin(origin),
      }),
    );
    return undefined;
  }
}

function shown(masked: string, text: string): string {
  if (text === '') return 'empty';
  return JSON.stringify(masked.length > MAX_SHOWN ? `${masked.slice(0, MAX_SHOWN)}…` : masked);
}
