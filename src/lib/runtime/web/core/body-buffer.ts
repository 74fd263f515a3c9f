/** Gathers a body in one block. Keeping each chunk would cost hundreds of bytes for a chunk of one. */
export class BodyBuffer {
  size = 0;
  readonly #expected: number;
  #block: Uint8Array | undefined;

  /** @param expected The size that the body should not pass. No room is set aside beyond it. */
  constructor(expected: number) {
    this.#expected = expected;
  }

  get bytes(): Uint8Array {
    const block = this.#block ?? new Uint8Array();
    return block.length === this.size ? block : block.subarray(0, this.size);
  }

  add(chunk: Uint8Array): void {
    const size = this.size + chunk.length;
    // Most bodies are one chunk, which needs no copy.
    if (!this.#block) this.#block = chunk;
    else this.#roomFor(size, this.#block).set(chunk, this.size);
    this.size = size;
  }

  #roomFor(size: number, block: Uint8Array): Uint8Array {
    if (size <= block.length) return block;
    const doubled = 2 * size;
    this.#block = new Uint8Array(
      size > this.#expected ? doubled : Math.min(doubled, this.#expected),
    );
    this.#block.set(block.subarray(0, this.size));
    return this.#block;
  }
}
