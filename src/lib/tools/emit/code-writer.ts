/** Builds indented text line by line. */
export class CodeWriter {
  readonly #unit: string;
  readonly #lines: string[] = [];
  #indent = '';

  constructor(unit = '  ') {
    this.#unit = unit;
  }

  /** Where the next line starts. */
  get column(): number {
    return this.#indent.length;
  }

  line(text: string): void {
    this.#lines.push(text === '' ? '' : this.#indent + text);
  }

  lines(texts: readonly string[]): void {
    for (const text of texts) this.line(text);
  }

  /** An empty line, unless there is one already. */
  gap(): void {
    if (this.#lines.length > 0 && this.#lines.at(-1) !== '') this.#lines.push('');
  }

  indented(body: () => void): void {
    const outer = this.#indent;
    this.#indent += this.#unit;
    body();
    this.#indent = outer;
  }

  block(opening: string, body: () => void, closing = '}'): void {
    this.line(opening);
    const count = this.#lines.length;
    this.indented(body);
    if (this.#lines.length > count) this.line(closing);
    else this.#lines[count - 1] += closing;
  }

  toString(): string {
    return `${this.#lines.join('\n').trimEnd()}\n`;
  }
}
