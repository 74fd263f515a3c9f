import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { idlMessages } from '../../base/diagnostics/catalogue/idl.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../base/source-file.js';
import type { Presence } from './model.js';

export interface Meta {
  readonly name?: string | undefined;
  readonly version?: string | undefined;
  readonly description?: string | undefined;
  readonly presence?: Presence | undefined;
}

/** Reads meta.json. What is wrong with it goes into `diagnostics`. */
export function parseMeta(file: SourceFile, diagnostics: Diagnostic[]): Meta {
  function refuse(reason: string, { offset, length }: ParseError | Node): undefined {
    diagnostics.push(idlMessages.badMeta({ reason, at: file.locate(offset, offset + length) }));
    return undefined;
  }

  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    diagnostics.push(
      idlMessages.badMeta({ reason: 'it is nested too deeply', at: file.locate(0) }),
    );
  }
  const [error] = errors;
  if (error) refuse(inWords(printParseErrorCode(error.error)), error);
  else if (root && root.type !== 'object') refuse('it must hold an object', root);

  function find(key: string): Node | undefined {
    const property = root?.children?.findLast((child) => child.children?.[0]?.value === key);
    return error ? undefined : property?.children?.[1];
  }

  function text(key: string): string | undefined {
    const node = find(key);
    if (!node || node.type === 'null') return undefined;
    return typeof node.value === 'string' ? node.value : refuse(`"${key}" must be a string`, node);
  }

  function presence(): Presence | undefined {
    const node = find('presence');
    const value: unknown = node?.value;
    if (value === 'implicit' || value === 'explicit') return value;
    return node && refuse('"presence" must be "implicit" or "explicit"', node);
  }

  return {
    name: text('name'),
    version: text('version'),
    description: text('description'),
    presence: presence(),
  };
}

/** `CommaExpected` becomes `comma expected`. */
function inWords(code: string): string {
  return code.replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase();
}
