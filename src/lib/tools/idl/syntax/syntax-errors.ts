import { EOF, tokenLabel, type IParserErrorMessageProvider, type IToken } from 'chevrotain';
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../../base/source-file.js';
import { didYouMean } from '../../../base/suggest.js';
import * as t from './tokens.js';

export const A_DECLARATION = 'const, enum, type, oneof, union, rpc, sse, service, error or auth';

export const KEYWORDS = A_DECLARATION.split(/, | or /);
const FOREIGN_KEYWORDS = ['struct', 'message', 'interface', 'class', 'model'];

/** Makes the message of a chevrotain error say only what was expected. */
export const expectations: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNotAllInputParsedMessage: () => 'an operator',
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? 'something else',
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? 'something else',
};

export function syntaxError(file: SourceFile, expected: string, token: IToken): Diagnostic {
  if (token.tokenType === EOF) {
    const at = file.locate(file.text.trimEnd().length);
    return idlMessages.syntax({ expected, found: 'the end of the file', at });
  }
  const at = file.locate(token.startOffset, token.startOffset + token.image.length);
  if (token.tokenType === t.OpenString) return idlMessages.unclosed({ what: 'string', at });
  if (token.tokenType === t.OpenComment) return idlMessages.unclosed({ what: 'comment', at });
  return idlMessages.syntax({ expected, found: describe(token), at, hint: hint(expected, token) });
}

function describe({ tokenType, image }: IToken): string {
  if (tokenType === t.Newline) return 'the end of the line';
  const shown = image.length > 40 ? `${image.slice(0, 40)}…` : image;
  return /^["']./.test(image) ? shown : `'${shown}'`;
}

function hint(expected: string, { tokenType, image }: IToken): string | undefined {
  if (expected === A_DECLARATION) {
    if (image === 'import') return 'remove the import: all files of a project share one namespace';
    if (FOREIGN_KEYWORDS.includes(image)) return "did you mean 'type'?";
    return didYouMean(image, KEYWORDS);
  }
  if (expected === "'='" && tokenType !== t.Stray) {
    return 'a constant and an enum member need a value, as in RED = 1';
  }
  if (image === '[') return "write a list as 'list<T>'";
  if (image === ':') return "write a field as 'string name', and an annotation as 'name=\"value\"'";
  if (image === '?') return "put '?' after the type, as in 'string? name'";
  if (tokenType !== t.Stray) return undefined;
  if (/^['‘’“”]/.test(image)) return 'strings use straight double quotes';
  return /\p{L}/u.test(image)
    ? 'names are ASCII; use json="…" for a JSON key with other letters'
    : undefined;
}
