// The annotations that say what a field is called on the wire, and where it is sent.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Field } from '../model.js';
import { locate } from '../syntax/tree.js';
import type { Annotations } from './annotations.js';
import type { Scope } from './scope.js';

export const BINDINGS = ['path', 'query', 'header', 'cookie'] as const;

export const JSON_OPTIONS = ['non-omitempty', 'omitempty'];
export const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

type WireNames = Pick<Field, 'jsonName' | 'formName' | 'writesNull' | 'binding'>;

export function checkWireNames(scope: Scope, name: string, annotations: Annotations): WireNames {
  const [key, ...options] = commaSeparated(annotations.string('json'));
  const unknown = options.find((option) => !JSON_OPTIONS.includes(option));
  if (unknown !== undefined) {
    const expected = 'a key, optionally followed by ",non-omitempty"';
    annotations.reject('json', expected, didYouMean(unknown, JSON_OPTIONS));
  }
  // Go would hide such a field. Sending it under the key "-" would be a leak.
  if (key === '-') {
    annotations.reject('json', 'a name', 'a field cannot be hidden; remove it from the type');
  }

  const jsonName = key || name;
  const [formName] = commaSeparated(annotations.string('form'));
  return {
    jsonName,
    formName: formName || jsonName,
    writesNull: options.includes('non-omitempty'),
    binding: checkBinding(scope, jsonName, annotations),
  };
}

function commaSeparated(text = ''): string[] {
  return text === '' ? [] : text.split(',').map((part) => part.trim());
}

function checkBinding(scope: Scope, jsonName: string, annotations: Annotations): Field['binding'] {
  const [source, second] = BINDINGS.filter((candidate) => annotations.node(candidate));
  if (!source) return undefined;
  if (second) {
    const node = annotations.node(second);
    scope.report(idlMessages.conflict({ first: source, second, at: node && locate(node) }));
  }

  const written = annotations.value(source) === true ? '' : annotations.string(source);
  const name = written?.trim() || jsonName;
  if ((source === 'header' || source === 'cookie') && !HTTP_TOKEN.test(name)) {
    annotations.reject(source, `a valid ${source} name`);
  }
  return { in: source, name };
}
