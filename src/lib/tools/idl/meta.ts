import type { Node } from 'jsonc-parser';
import { idlMessages } from '../../base/diagnostics/catalogue/idl.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { jsonProperty, parseJsonTree, type JsonMistake } from '../../base/parse-json.js';
import type { SourceFile } from '../../base/source-file.js';
import type { Api, Presence, Wire } from './model.js';

export interface Meta {
  readonly name?: string | undefined;
  readonly version?: string | undefined;
  readonly description?: string | undefined;
  readonly presence?: Presence | undefined;
  readonly wire?: Wire;
  readonly hasStrictNulls?: boolean;
  readonly servers?: Api['servers'];
  readonly license?: Api['license'];
  readonly contact?: Api['contact'];
}

/** Reads meta.json. What is wrong with it goes into `diagnostics`. */
export function parseMeta(file: SourceFile, diagnostics: Diagnostic[]): Meta {
  function reject(reason: string, { offset, length }: JsonMistake | Node): undefined {
    diagnostics.push(idlMessages.badMeta({ reason, at: file.locate(offset, offset + length) }));
    return undefined;
  }

  function ignore(name: string, reason: string, { offset, length }: Node): undefined {
    diagnostics.push(
      idlMessages.noEffect({ name, reason, at: file.locate(offset, offset + length) }),
    );
    return undefined;
  }

  const { root, mistake } = parseJsonTree(file.text);
  if (mistake) reject(mistake.reason, mistake);
  else if (root && root.type !== 'object') reject('it must hold an object', root);

  function text(key: string): string | undefined {
    const node = jsonProperty(root, key);
    if (!node || node.type === 'null') return undefined;
    return typeof node.value === 'string' ? node.value : reject(`"${key}" must be a string`, node);
  }

  function presence(): Presence | undefined {
    const node = jsonProperty(root, 'presence');
    const value: unknown = node?.value;
    if (value === 'implicit' || value === 'explicit') return value;
    return node && reject('"presence" must be "implicit" or "explicit"', node);
  }

  /** A string is short for an object with only the key `main`. Older files may use these keys in other ways. */
  function described(key: string, node: Node | undefined, main: string): Api['license'] {
    if (!node || node.type === 'null') return undefined;
    if (typeof node.value === 'string') return { [main]: node.value };
    const isComplete = key === 'contact' || jsonProperty(node, main)?.type === 'string';
    if (node.type === 'object' && isComplete) return toPlain(node) as Api['license'];
    return ignore(key, `it must be a string, or an object with "${main}"`, node);
  }

  function hasStrictNulls(): boolean {
    const node = jsonProperty(root, 'nulls');
    if (!node || node.value === 'strict') return node !== undefined;
    ignore('nulls', 'its only value is "strict"', node);
    return false;
  }

  function wire(): Wire {
    const node = jsonProperty(root, 'wire');
    if (!node) return 'default';
    if (node.value !== 'go-spring') {
      ignore('wire', 'its only value is "go-spring"', node);
      return 'default';
    }
    if (jsonProperty(root, 'nulls')?.value === 'strict') {
      reject(
        '"wire": "go-spring" cannot be combined with "nulls": "strict", since Go writes nil as null',
        node,
      );
    }
    return 'go-spring';
  }

  const servers = jsonProperty(root, 'servers');
  const serverNodes = servers?.type === 'array' ? (servers.children ?? []) : [servers];
  return {
    servers: serverNodes
      .map((node) => described('servers', node, 'url'))
      .filter((server) => !!server),
    license: described('license', jsonProperty(root, 'license'), 'name'),
    contact: described('contact', jsonProperty(root, 'contact'), 'name'),
    name: text('name'),
    version: text('version'),
    description: text('description'),
    presence: presence(),
    wire: wire(),
    hasStrictNulls: hasStrictNulls(),
  };
}

function toPlain({ type, value, children = [] }: Node): unknown {
  if (type === 'array') return children.map(toPlain);
  if (type !== 'object') return value;
  return Object.fromEntries(children.map((property) => property.children?.map(toPlain) ?? []));
}
