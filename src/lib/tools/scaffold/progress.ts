const FRAMES = '|/-\\';
const FRAME_MILLISECONDS = 150;

/** A line at the bottom of a terminal which shows that a step is still running, and for how long. */
export class Progress {
  readonly #terminal: NodeJS.WriteStream;
  readonly #label: string;
  readonly #startedAt = performance.now();
  readonly #timer = setInterval(() => this.#draw(), FRAME_MILLISECONDS);

  constructor(terminal: NodeJS.WriteStream, label: string) {
    this.#terminal = terminal;
    this.#label = label;
    this.#draw();
  }

  /** Prints a line above it. */
  print(line: string): void {
    this.#erase();
    this.#terminal.write(`${line}\n`);
    this.#draw();
  }

  end(): void {
    clearInterval(this.#timer);
    this.#erase();
  }

  #draw(): void {
    const elapsed = performance.now() - this.#startedAt;
    const frame = FRAMES[Math.floor(elapsed / FRAME_MILLISECONDS) % FRAMES.length];
    this.#erase();
    this.#terminal.write(`${frame} ${this.#label} (${Math.floor(elapsed / 1000)}s)`);
  }

  #erase(): void {
    this.#terminal.cursorTo(0);
    this.#terminal.clearLine(1);
  }
}
