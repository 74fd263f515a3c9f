// A request's files and raw text, as a server takes them.
import { incomingFile, OCTET_STREAM, streamedFile } from './files.js';
import type { FromFields } from './from-fields.js';
import { Unreadable } from './json.js';
import { bareType, demandType } from './refusal.js';
import type { PartBytes, RawRequest } from './route.js';

export function rawBody(
  kind: 'text' | 'file',
  ...types: string[]
): { kind: typeof kind; admit(raw: RawRequest): void } {
  const unstated = kind === 'file' ? OCTET_STREAM : 'text/plain';
  return {
    kind,
    admit(raw) {
      // An empty body may be an absent field, which has no type.
      if (raw.header('content-length') === '0' && !raw.header('content-type')) return;
      demandType('The body', bareType(raw.header('content-type')) || unstated, types);
    },
  };
}

export function optionalText({ body }: RawRequest): string | undefined {
  return body?.kind === 'text' && body.text !== '' ? body.text : undefined;
}

export function wholeText(raw: RawRequest): string {
  return optionalText(raw) ?? '';
}

export function wholeFile(raw: RawRequest): unknown {
  const { body } = raw;
  return body?.kind === 'file'
    ? streamedFile((name) => raw.header(name), body.size, body.stream)
    : undefined;
}

export function optionalFile(raw: RawRequest): unknown {
  const isEmpty = raw.body?.kind === 'file' && raw.body.size === 0 && !raw.header('content-type');
  return isEmpty ? undefined : wholeFile(raw);
}

/** The parts of one name. `types` are those that they may have, and none allows any. */
export function manyFiles(
  ...types: string[]
): (...place: Parameters<FromFields>) => unknown[] | undefined {
  return (fields, name) => {
    const parts = (fields.get(name) ?? []).concat(fields.get(`${name}[]`) ?? []);
    return parts.length === 0 ? undefined : parts.map((part) => partAsFile(part, name, types));
  };
}

export function oneFile(...types: string[]): FromFields {
  const many = manyFiles(...types);
  return (fields, name) => {
    const [file, second] = many(fields, name) ?? [];
    return second === undefined ? file : new Unreadable('must be given only once');
  };
}

function partAsFile(
  part: string | PartBytes | null,
  field: string,
  types: readonly string[],
): unknown {
  if (part === null) return new Unreadable('has a malformed percent-escape');
  const isText = typeof part === 'string';
  const type = isText ? 'text/plain' : (part.mediaType ?? OCTET_STREAM);
  demandType(`The part ${field}`, type, types);
  const bytes = isText ? new TextEncoder().encode(part) : part;
  const facts = { name: isText ? '' : (part.fileName ?? ''), type, size: bytes.length };
  return incomingFile(facts, () => new Blob([bytes as never]).stream());
}
