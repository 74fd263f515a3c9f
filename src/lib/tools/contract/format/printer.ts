// Writes a syntax tree in the one layout. Only white space and separators change, and a comment
// documents afterwards just what it did before.
import { DocComments } from '../../idl/syntax/doc-comments.js';
import { wordsOf } from '../../idl/syntax/tokens.js';
import type * as tree from '../../idl/syntax/tree.js';
import { commentText, endsLine, INDENT, isComment, joinWords } from './words.js';

const LINE_WIDTH = 100;
const BLANK_LINE = /\n[^\S\n]*\n/;

type Member =
  tree.FieldNode | tree.EnumMemberNode | tree.UnionMemberNode | tree.AnnotationNode | tree.RpcNode;

/** What stands before a gap between statements: nothing, an opening bracket, or a statement. */
type GapStart = 'file' | 'bracket' | 'statement';

export function printFile(file: tree.FileNode): string {
  return new Printer(file).print();
}

function hasBody(node: tree.DeclarationNode | Member): boolean {
  return 'body' in node && node.body !== undefined;
}

function annotationText({ name, value }: tree.AnnotationNode): string {
  return value ? `${name.text}=${value.text}` : name.text;
}

class Printer {
  readonly #file: tree.FileNode;
  readonly #docs: DocComments;
  readonly #words: readonly tree.Word[];
  readonly #lines: string[] = [];
  /** The first word that has not been taken. */
  #next = 0;
  /** Where the last thing that was written ended in the source. */
  #offset = 0;
  #indent = '';

  constructor(file: tree.FileNode) {
    this.#file = file;
    this.#docs = new DocComments(file);
    this.#words = wordsOf(file.file);
  }

  print(): string {
    const { declarations, file } = this.#file;
    for (const [index, node] of declarations.entries()) {
      const previous = declarations[index - 1];
      const standsApart = previous !== undefined && (hasBody(previous) || hasBody(node));
      this.#gap(previous ? 'statement' : 'file', node.start, standsApart);
      this.#declaration(node);
    }
    this.#looseComments(declarations.length > 0 ? 'statement' : 'file', file.text.length);
    return this.#lines.map((line) => `${line}\n`).join('');
  }

  #declaration(node: tree.DeclarationNode): void {
    const body = 'body' in node ? node.body : undefined;
    const lastOfHead = body && this.#peek(body.start).findLast((word) => !isComment(word));
    const end = (lastOfHead ?? node).end;
    if ('annotations' in node) {
      // A scheme's parentheses are part of the grammar, even when they are empty.
      if (node.kind === 'scheme' && node.annotations.length === 0) this.#statement(end);
      else this.#annotated(this.#endOfHead(node, end), node.annotations, end);
    } else {
      this.#statement(end);
    }
    if (body) this.#bracketed('{', body.members, '}', node.end);
  }

  /** Where the words before a declaration's annotations end. */
  #endOfHead(node: tree.DeclarationNode, end: number): number {
    const words = this.#peek(end).filter((word) => !isComment(word));
    const opening = words.findIndex(({ text }) => text === '(');
    return (words[opening === -1 ? words.length - 1 : opening - 1] ?? node.name).end;
  }

  #member(node: Member): void {
    if ('kind' in node) return this.#declaration(node);
    if ('tags' in node) return this.#statement(node.end);
    if (!('annotations' in node)) return this.#annotation(node);
    const head = 'type' in node ? (node.default ?? node.name ?? node.type) : node.value;
    this.#annotated(head.end, node.annotations, node.end);
  }

  #statement(end: number): void {
    this.#line(joinWords(this.#take(end), this.#indent));
  }

  #annotation(node: tree.AnnotationNode): void {
    const words = this.#take(node.end);
    const hasComment = words.some(isComment);
    this.#line(hasComment ? joinWords(words, this.#indent, true) : annotationText(node));
  }

  /** The words up to `headEnd`, and then the annotations: on the same line if they fit. */
  #annotated(headEnd: number, annotations: readonly tree.AnnotationNode[], end: number): void {
    const text = joinWords(this.#take(headEnd), this.#indent);
    const list = annotations.map(annotationText);
    const inline = list.length > 0 ? `${text} (${list.join(', ')})` : text;
    const fits = list.length === 0 || this.#indent.length + inline.length <= LINE_WIDTH;
    if (fits && !this.#peek(end).some(isComment)) {
      this.#take(end);
      return this.#line(inline);
    }
    this.#line(text);
    this.#bracketed('(', annotations, ')', end);
  }

  #bracketed(opening: string, members: readonly Member[], closing: string, end: number): void {
    const isEmpty = members.length === 0 && !this.#peek(end).some(isComment);
    const outer = this.#indent;
    this.#append(isEmpty ? opening + closing : opening);
    this.#indent += INDENT;
    for (const [index, member] of members.entries()) {
      this.#gap(index === 0 ? 'bracket' : 'statement', member.start, index > 0 && hasBody(member));
      this.#member(member);
    }
    this.#looseComments(members.length === 0 ? 'bracket' : 'statement', end);
    this.#indent = outer;
    this.#take(end);
    if (!isEmpty) this.#line(closing);
  }

  /** The comments and blank lines before a statement that begins at `start`. */
  #gap(after: GapStart, start: number, standsApart = false): void {
    const docs = this.#docs.above(start);
    const docsStart = docs[0]?.start ?? start;
    const hasLoose = this.#looseComments(after, docsStart, standsApart);
    const wasApart = after === 'statement' && BLANK_LINE.test(this.#textUpTo(docsStart));
    // Directly above the statement, a loose comment would become its documentation.
    if (hasLoose || standsApart || wasApart) this.#lines.push('');
    for (const comment of this.#take(start).filter(isComment)) {
      this.#line(commentText(comment, this.#indent));
    }
  }

  /** The comments up to `end` that document nothing below. Tells if any got a line of its own. */
  #looseComments(after: GapStart, end: number, standsApart = false): boolean {
    let isLineOpen = after !== 'file';
    let hasLoose = false;
    for (const comment of this.#peek(end).filter(isComment)) {
      const before = this.#textUpTo(comment.start);
      // The bracket itself may have stood on a line of its own.
      const isAtBracket = after === 'bracket' && !hasLoose && /[{(]\s*$/.test(before);
      const startsLine = isAtBracket ? /\n\s*$/.test(before) : before.includes('\n');
      const text = commentText(comment, this.#indent);
      if (isLineOpen && !startsLine) {
        this.#append(text);
      } else {
        const wasApart = (hasLoose || after === 'statement') && BLANK_LINE.test(before);
        if (wasApart || (standsApart && !hasLoose)) this.#lines.push('');
        this.#line(text);
        hasLoose = true;
      }
      isLineOpen = !endsLine(comment);
      this.#take(comment.end);
    }
    return hasLoose;
  }

  #textUpTo(end: number): string {
    return this.#file.file.text.slice(this.#offset, end);
  }

  /** The words from here to `end`. */
  #peek(end: number): tree.Word[] {
    let last = this.#next;
    while ((this.#words[last]?.end ?? Infinity) <= end) last++;
    return this.#words.slice(this.#next, last);
  }

  #take(end: number): tree.Word[] {
    const words = this.#peek(end);
    this.#next += words.length;
    this.#offset = end;
    return words;
  }

  #line(text: string): void {
    this.#lines.push(this.#indent + text);
  }

  #append(text: string): void {
    this.#lines.push(`${this.#lines.pop()} ${text}`);
  }
}
