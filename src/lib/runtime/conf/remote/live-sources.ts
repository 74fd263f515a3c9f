import { isDeepStrictEqual } from 'node:util';
import { hasErrors } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { formatKey } from '../model/keys.js';
import type { Snapshot } from './content.js';
import { Follower, type Log } from './follower.js';
import type { RemoteLayer, RemoteRequest } from './layer.js';
import { readSettings } from './settings.js';
import { isFailure, layerOf, Source } from './source.js';

/** A snapshot for each of some sources. */
export type Choice = ReadonlyMap<Follower, Snapshot>;

/** The sources of one started app: what each has given, and which of that is in force. */
export class LiveSources {
  readonly followers: Follower[] = [];
  /** What the start has to say about the sources. */
  readonly notices: Diagnostic[] = [];
  readonly #request: RemoteRequest;
  readonly #diagnostics: Diagnostic[] = [];
  readonly #inForce = new Map<Follower, Snapshot>();
  readonly #unsaved = new Set<Follower>();

  constructor(request: RemoteRequest) {
    this.#request = request;
  }

  /** Pulls each source, or takes its saved copy. The errors are in the layer. */
  async open(): Promise<RemoteLayer> {
    const { sources, diagnostics } = readSettings(this.#request, false);
    this.#diagnostics.push(...diagnostics);
    const opened = (hasErrors(diagnostics) ? [] : sources).map(async (settings) => {
      const source = new Source(settings, this.#request);
      const outcome = await source.pull();
      const standing = isFailure(outcome) ? await source.fromCopy(outcome) : { snapshot: outcome };
      return { follower: new Follower(source, outcome), ...standing };
    });
    for (const { follower, snapshot, notice } of await Promise.all(opened)) {
      this.followers.push(follower);
      if (snapshot) this.#inForce.set(follower, snapshot);
      if (notice) (notice.severity === 'error' ? this.#diagnostics : this.notices).push(notice);
    }
    return this.layer();
  }

  /** What is in force, with `choice` in its place. */
  layer(choice: Choice = new Map()): RemoteLayer {
    const snapshots = this.followers.map((each) => choice.get(each) ?? this.#inForce.get(each));
    const settings = this.followers.map(({ source }) => source.settings);
    return layerOf(snapshots, settings, this.#request, this.#diagnostics);
  }

  /** What was pulled, and is not in force. */
  pending(): Choice {
    const pending = new Map<Follower, Snapshot>();
    for (const follower of this.followers) {
      const { latest } = follower;
      if (latest && latest !== this.#inForce.get(follower)) pending.set(follower, latest);
    }
    return pending;
  }

  /** The copies that a service has accepted before, but none with a key that was deleted since. */
  async lastAccepted(): Promise<Choice> {
    const choice = new Map<Follower, Snapshot>();
    for (const [follower, current] of this.#inForce) {
      const saved = follower.source.copy.read();
      const content = typeof saved === 'string' ? undefined : saved.checkedContent;
      if (!content || isDeepStrictEqual(content, current.content)) continue;
      const older = await follower.source.parseCopy(content).catch(() => undefined);
      const kept = new Set(keysOf(current));
      if (older && keysOf(older).every((key) => kept.has(key))) choice.set(follower, older);
    }
    return choice;
  }

  accept(choice: Choice): void {
    for (const [follower, snapshot] of choice) this.#inForce.set(follower, snapshot);
  }

  /** Saves what is in force for these sources, if it has come from the centre. */
  save(followers: Iterable<Follower>, log: Log): void {
    for (const follower of followers) {
      const { latest, source } = follower;
      const snapshot = this.#inForce.get(follower);
      if (!latest || !snapshot) continue;
      const warning = source.copy.write(snapshot.content, true);
      if (warning && !this.#unsaved.has(follower)) {
        log.warn({ hint: warning.hint }, warning.message);
      }
      if (warning) this.#unsaved.add(follower);
      else this.#unsaved.delete(follower);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.followers.map(({ source }) => source.close()));
  }
}

function keysOf({ documents }: Snapshot): string[] {
  return documents.flatMap(({ assignments }) => assignments.map(({ path }) => formatKey(path)));
}
