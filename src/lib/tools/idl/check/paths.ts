import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { Segment } from '../model.js';
import { parametersIn } from '../paths.js';
import { spanInString } from '../syntax/literals.js';
import { locate } from '../syntax/tree.js';
import type { Annotations } from './annotations.js';
import type { Scope } from './scope.js';

const PARAMETER = /^(?:\{([A-Za-z_][\w.-]*?)(\.\.\.)?\}|:([A-Za-z_][\w.-]*)(\*)?)$/;
const INNER_PARAMETER = /(\{[A-Za-z_][\w.-]*\})/;
const FORMS =
  'write a parameter as {name} or :name, and the rest of the path as {name...} or :name*';

export interface PathSegment extends Segment {
  readonly location: Location;
  readonly parts?: readonly PathSegment[];
}

/** The segments of the annotation `path`, in either style, after those of `prefix`. */
export function checkPath(
  scope: Scope,
  annotations: Annotations,
  prefix: readonly PathSegment[] = [],
): PathSegment[] | undefined {
  const path = annotations.string('path');
  const node = annotations.node('path')?.value;
  if (path === undefined || !node) return undefined;
  const place = (start: number, end: number): Location =>
    locate(node.kind === 'string' ? spanInString(node, start, end) : node);

  const segments = [...prefix];
  // In a service, the root of its prefix has no slash at its end.
  if (prefix.length > 0 && (path === '' || path === '/')) return segments;
  if (!path.startsWith('/')) {
    const reason = "it must start with '/'";
    return scope.report(idlMessages.badPath({ reason, at: place(0, path.length) }));
  }
  let start = 1;
  for (const text of path.slice(1).split('/')) {
    const end = start + text.length;
    const segment = classify(text, place(start, end));
    const reason = mistakeIn(segment, segments, end === path.length);
    if (reason) return scope.report(idlMessages.badPath({ reason, at: segment.location }));
    segments.push(segment);
    start = end + 1;
  }
  return segments;
}

export function withoutLocation({ kind, text, parts }: PathSegment): Segment {
  return parts ? { kind, text, parts: parts.map(withoutLocation) } : { kind, text };
}

function classify(text: string, location: Location): PathSegment {
  const [, braced, dots, colon, star] = PARAMETER.exec(text) ?? [];
  const name = braced ?? colon;
  if (name !== undefined) {
    return { kind: dots || star ? 'rest' : 'parameter', text: name, location };
  }
  if (!INNER_PARAMETER.test(text)) return { kind: 'static', text, location };
  const parts = text
    .split(INNER_PARAMETER)
    .filter(Boolean)
    .map((part): PathSegment =>
      INNER_PARAMETER.test(part)
        ? classify(part, location)
        : { kind: 'static', text: part, location },
    );
  return { kind: 'mixed', text, parts, location };
}

function mistakeIn(segment: Segment, before: Segment[], isLast: boolean): string | undefined {
  const { kind, text, parts } = segment;
  const rest = [before.at(-1), !isLast && segment].find((each) => each && each.kind === 'rest');
  if (rest) return `'${rest.text}' matches the rest of the path, so it must come last`;
  const names = parametersIn([...before, segment]).map((parameter) => parameter.text);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) return `the parameter '${repeated}' appears twice`;
  if (parts) return text.startsWith(':') ? FORMS : mistakeInParts(parts);
  if (kind !== 'static') return undefined;

  if (text === '') return isLast ? undefined : 'it has an empty segment';
  if (text === '.' || text === '..') {
    return `it cannot contain the segment '${text}', which clients remove from URLs`;
  }
  return text.startsWith(':') ? FORMS : mistakeInText(text);
}

function mistakeInParts(parts: readonly Segment[]): string | undefined {
  const mistakes = parts.map(({ kind, text }, index) => {
    if (kind === 'static') return mistakeInText(text);
    if (kind === 'rest') {
      return `'${text}' matches the rest of the path, so it must be a whole segment`;
    }
    const isAfterAnother = parts[index - 1]?.kind === 'parameter';
    return isAfterAnother ? 'two parameters need text between them' : undefined;
  });
  return mistakes.find(Boolean);
}

function mistakeInText(text: string): string | undefined {
  if (text.includes('?')) return 'it cannot contain a query; put query="name" on a field instead';
  if (/[{}*]/.test(text)) return FORMS;
  const forbidden = /[#%\\\s\p{Cc}\p{Surrogate}]/u.exec(text);
  return forbidden ? `it cannot contain ${JSON.stringify(forbidden[0])}` : undefined;
}
