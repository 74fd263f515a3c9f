// What stands before the cursor. The statement that is being typed seldom parses, so this takes the
// compiler's tokens and follows only the brackets.
import * as t from '../../idl/syntax/tokens.js';
import { DECLARATION_KEYWORDS } from '../../idl/vocabulary.js';

const OPENERS = new Map(Object.entries({ '}': '{', ')': '(', ']': '[', '>': '<' }));
/** These can also be the type of a field, so only at the margin do they end an open block. */
const SOFT_KEYWORDS = ['auth', 'error', 'service', 'union'];

/** A bracket that is still open, or the file itself. */
export interface Frame {
  readonly opener: string;
  readonly parent: Frame | undefined;
  /** The words so far of the statement in it. The parent's end with this frame's opener. */
  words: string[];
}

export interface Cursor {
  readonly frame: Frame;
  /** The start of the name that is being typed. In a string, all of the string so far. */
  readonly typed: string;
  readonly isInString: boolean;
}

/** `undefined` in a comment. */
export function cursorAfter(text: string): Cursor | undefined {
  const { tokens, comments } = t.tokenize(text);
  const comment = comments.at(-1);
  const isLineComment = comment !== undefined && !comment.image.startsWith('/*');
  if (isLineComment && comment.startOffset + comment.image.length === text.length) return undefined;
  const last = tokens.at(-1);
  if (last?.tokenType === t.OpenComment) return undefined;

  const isInString = last?.tokenType === t.OpenString;
  const touches = last !== undefined && last.startOffset + last.image.length === text.length;
  const typed = touches && (isInString || /^\w/.test(last.image)) ? last.image : '';
  const before = typed === '' ? tokens : tokens.slice(0, -1);

  let frame: Frame = { opener: '', parent: undefined, words: [] };
  for (const [index, { image, startOffset }] of before.entries()) {
    if (DECLARATION_KEYWORDS.includes(image) && /^\w/.test(tokens[index + 1]?.image ?? '')) {
      const indent = text.slice(text.lastIndexOf('\n', startOffset) + 1, startOffset);
      const startsLine = SOFT_KEYWORDS.includes(image) ? indent === '' : indent.trim() === '';
      if (startsLine) frame = frameOfDeclaration(frame, image);
    }
    frame = step(frame, image);
  }
  return { frame, typed: isInString ? typed.slice(1) : typed, isInString };
}

/** The head of the declaration that a frame lies in. An rpc counts, and not its service. */
export function declarationAround(frame: Frame): readonly string[] {
  let inner = frame;
  while (inner.parent && !isServiceBody(inner)) inner = inner.parent;
  return inner.words;
}

export function isServiceBody({ opener, parent }: Frame): boolean {
  return opener === '{' && parent?.words[0] === 'service' && !parent.parent;
}

/** A declaration ends whatever was left open before it. */
function frameOfDeclaration(from: Frame, keyword: string): Frame {
  const isRpc = keyword === 'rpc' || keyword === 'sse';
  let frame = from;
  while (frame.parent && !(isRpc && isServiceBody(frame))) frame = frame.parent;
  frame.words = [];
  return frame;
}

function step(frame: Frame, word: string): Frame {
  if ('{([<'.includes(word)) {
    frame.words.push(word);
    return { opener: word, parent: frame, words: [] };
  }
  if (OPENERS.has(word)) return close(frame, word);
  const { opener, parent, words } = frame;
  if (word === '\n' || word === ';') return endStatement(frame);
  if (word === ',' && opener !== '<') {
    frame.words = [];
  } else if (opener === '(' && parent && words.length === 1 && /^\w/.test(word)) {
    // Two words in a row start the next field, so the `)` is missing.
    parent.words = [...words, word];
    return parent;
  } else {
    words.push(word);
  }
  return frame;
}

/** That also ends type arguments that were left open. */
function endStatement(from: Frame): Frame {
  let frame = from;
  while (frame.parent && frame.opener === '<') frame = frame.parent;
  frame.words = [];
  return frame;
}

function close(from: Frame, closer: string): Frame {
  let frame = from;
  while (frame.parent && frame.opener !== OPENERS.get(closer) && frame.opener !== '{') {
    frame = frame.parent;
  }
  const { parent } = frame;
  if (!parent || frame.opener !== OPENERS.get(closer)) return from;
  const endsBlock = closer === '}' && parent.words.at(-2) !== '=';
  parent.words = endsBlock ? [] : [...parent.words, ...frame.words, closer];
  return parent;
}
