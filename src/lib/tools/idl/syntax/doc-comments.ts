import { SPACES } from './tokens.js';
import type { FileNode, Span, Word } from './tree.js';

const BEFORE_NODE = `${SPACES}\n`;
const AFTER_NODE = `${SPACES};`;
const DIVIDER = /^[-=*#/~_]{3,}$/;

/** Finds the comments that describe a node: those directly above it, and one after it on its line. */
export class DocComments {
  readonly #text: string;
  readonly #byStart: Map<number, Word>;
  readonly #byEnd: Map<number, Word>;

  constructor({ file, comments }: FileNode) {
    this.#text = file.text;
    this.#byStart = new Map(comments.map((comment) => [comment.start, comment]));
    this.#byEnd = new Map(comments.map((comment) => [comment.end, comment]));
  }

  of(node: Span): string {
    const comments = [...this.above(node.start), ...this.#after(node.end)];
    if (comments.length === 0) return '';
    const lines = comments.flatMap(linesOf).filter((line) => !DIVIDER.test(line.trim()));
    return lines.join('\n').trim();
  }

  /** The comments that document what begins at `start`. */
  above(start: number): Word[] {
    const comments: Word[] = [];
    for (let next = this.#before(start); next; next = this.#before(next.start)) comments.push(next);
    return comments.reverse();
  }

  #before(start: number): Word | undefined {
    const { offset, newlines } = this.#skipSpaceBack(start);
    // A line comment may end in spaces, which belong to it.
    const comment = this.#byEnd.get(offset) ?? this.#byEnd.get(this.#text.indexOf('\n', offset));
    if (!comment || comment.end > start || comment.start > offset || newlines > 1) return undefined;
    const before = this.#skipSpaceBack(comment.start);
    return before.newlines > 0 || before.offset === 0 ? comment : undefined;
  }

  #skipSpaceBack(start: number): { offset: number; newlines: number } {
    let offset = start;
    let newlines = 0;
    for (; offset > 0 && BEFORE_NODE.includes(this.#text.charAt(offset - 1)); offset--) {
      if (this.#text[offset - 1] === '\n') newlines++;
    }
    return { offset, newlines };
  }

  #after(end: number): Word[] {
    let offset = end;
    while (offset < this.#text.length && AFTER_NODE.includes(this.#text.charAt(offset))) offset++;
    const comment = this.#byStart.get(offset);
    return comment ? [comment] : [];
  }
}

function linesOf({ text }: Word): string[] {
  if (!text.startsWith('/*')) return [text.replace(/^(\/\/+|#+) ?/, '').trimEnd()];
  const lines = text.slice(2, -2).split('\n');
  const stripped = lines.map((line) => line.trimEnd().replace(/^\s*(\*+( |$))?/, ''));
  return stripped.join('\n').trim().split('\n');
}
