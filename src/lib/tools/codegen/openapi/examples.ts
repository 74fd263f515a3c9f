import type { Api, Type } from '../../idl/model.js';
import { asWritten, flattened } from '../../idl/samples/as-written.js';
import { Sampler } from '../../idl/samples/sampler.js';
import { jsonText } from './json.js';
import type { Side } from './sides.js';

const LONGEST_EXAMPLE = 8000;

/** Values that pass the rules. Without one, a viewer makes up a value that the server rejects. */
export class Examples {
  readonly #sampler: Sampler;

  constructor(api: Api) {
    this.#sampler = new Sampler(api);
  }

  of(type: Type, seed: string, side: Side): unknown {
    const sample = this.#sampler.sample(type, seed);
    if ('impossible' in sample || sample.unmet.length > 0) return undefined;
    const written = side === 'response' ? asWritten(type, sample.value) : sample.value;
    const value = flattened(type, written);
    return jsonText(value).length <= LONGEST_EXAMPLE ? value : undefined;
  }
}
