import type { Node } from 'jsonc-parser';
import { idlMessages } from '../../base/diagnostics/catalogue/idl.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { jsonProperty, parseJsonTree, type JsonMistake } from '../../base/parse-json.js';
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
  function refuse(reason: string, { offset, length }: JsonMistake | Node): undefined {
    diagnostics.push(idlMessages.badMeta({ reason, at: file.locate(offset, offset + length) }));
    return undefined;
  }

  const { root, mistake } = parseJsonTree(file.text);
  if (mistake) refuse(mistake.reason, mistake);
  else if (root && root.type !== 'object') refuse('it must hold an object', root);

  function text(key: string): string | undefined {
    const node = jsonProperty(root, key);
    if (!node || node.type === 'null') return undefined;
    return typeof node.value === 'string' ? node.value : refuse(`"${key}" must be a string`, node);
  }

  function presence(): Presence | undefined {
    const node = jsonProperty(root, 'presence');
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
