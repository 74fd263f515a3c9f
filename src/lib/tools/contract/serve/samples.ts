// The sample of each response and error, made once so that its flaws are reported at the start.
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { HttpError } from '../../../runtime/web/index.js';
import type { Api, Declared, Payload } from '../../idl/model.js';
import { Sampler, type Sample } from '../../idl/samples/sampler.js';

const STREAM_EVENTS = 5;

/** The rpc or the error that a sample is for. */
interface Owner extends Pick<Declared, 'name' | 'location'> {
  readonly kind: string;
}

export class Samples {
  readonly warnings: Diagnostic[] = [];
  readonly #sampler: Sampler;
  readonly #seed: number;
  readonly #samples = new Map<Payload, Sample[]>();

  constructor(api: Api, seed: number) {
    this.#sampler = new Sampler(api);
    this.#seed = seed;
    for (const rpc of api.rpcs) {
      const owner = { kind: 'rpc', name: rpc.fullName, location: rpc.location };
      for (const response of rpc.responses) this.#add(response, owner);
    }
    for (const error of new Set(api.rpcs.flatMap((rpc) => rpc.errors))) {
      this.#add(error, { kind: 'error', name: error.name, location: error.location });
    }
  }

  /** One value, or for a stream its events. Throws a 501 if there is no sample. */
  of(payload: Payload): unknown[] {
    return (this.#samples.get(payload) ?? []).map((sample) => {
      if ('value' in sample) return sample.value;
      throw new HttpError(501, `There is no sample response, because ${sample.impossible}.`);
    });
  }

  #add(payload: Payload, owner: Owner): void {
    const { type, body } = payload;
    if (!type) return;
    const length = body?.kind === 'events' ? STREAM_EVENTS : 1;
    const samples = Array.from({ length }, (_, index) =>
      this.#sampler.sample(type, `${this.#seed} ${owner.name} ${index}`, body?.mediaTypes),
    );
    this.#samples.set(payload, samples);
    this.warnings.push(...samples.flatMap((sample) => warningsOf(owner, sample)));
  }
}

function warningsOf({ kind, name, location }: Owner, sample: Sample): Diagnostic[] {
  if ('impossible' in sample) {
    return [
      idlCommandMessages.noSample({
        what: `${kind} '${name}'`,
        reason: sample.impossible,
        at: location,
      }),
    ];
  }
  const hint = 'responses will break this rule, unless the field gets a default that passes it';
  return sample.unmet.map(({ name, location: at }) =>
    idlCommandMessages.unmetRule({ field: name, at, hint }),
  );
}
