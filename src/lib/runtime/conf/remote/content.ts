// Turns what a source holds into documents.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, hasErrors } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { MAX_TEXT_BYTES } from '../../../base/read-text.js';
import { SourceFile } from '../../../base/source-file.js';
import { parseAs, type Readers } from '../formats/documents.js';
import { checkPath } from '../formats/limit-checks.js';
import type { Assignment, Document } from '../model/document.js';
import { formatKey, pathOfFileKey } from '../model/keys.js';
import type { Origin } from '../model/origin.js';
import { locateOrigin, withoutFrames } from '../secrets/locations.js';
import {
  IMPORT_KEYS,
  valuesOfKey,
  withCondition,
  type ConditionalDocument,
} from '../values/conditions.js';
import type { RemoteContent } from './centre.js';
import { springDocuments, withNumericNames } from './spring.js';

/** What a source held at one time. */
export interface Snapshot {
  readonly content: RemoteContent;
  readonly documents: readonly ConditionalDocument[];
  readonly warnings: readonly Diagnostic[];
}

/** The centre has answered, but with something unusable. Asking again at once would not help. */
export class ContentError extends Error {}

export function tooLarge(): Error {
  return new Error(`it is larger than the limit of ${MAX_TEXT_BYTES / 1024 ** 2} MiB`);
}

/** A copy of `given`, if it is content. It comes from a user's client, or from the disk. */
export function toContent(given: unknown): RemoteContent | undefined {
  const { format, text, properties } = Object(given) as Record<string, unknown>;
  if (typeof format === 'string' && typeof text === 'string') return { format, text };
  if (typeof properties !== 'object' || properties === null) return undefined;
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(properties) as null);
  const isText = Object.values(properties).every((each) => typeof each === 'string');
  return isPlain && isText ? { properties: { ...properties } } : undefined;
}

/** Throws a `DiagnosticError` if the content is malformed. */
export async function parseContent(
  content: RemoteContent,
  origin: Origin,
  readers: Readers,
): Promise<Snapshot> {
  const diagnostics: Diagnostic[] = [];
  let documents: Document[];
  let fromSpring: Document[] | undefined;
  if ('properties' in content) {
    documents = [readPairs(content.properties, origin)];
  } else {
    const text = content.format === 'json' ? withNumericNames(content.text) : content.text;
    const file = new SourceFile(origin.name, text);
    const reading = { file, layer: origin.layer, diagnostics };
    documents = await parseAs(content.format, reading, readers);
    if (content.format === 'json') fromSpring = springDocuments(documents.flat(), origin);
  }

  rejectUndecrypted((fromSpring ?? documents).flat());
  const conditional = (fromSpring ?? documents).map((document) => {
    // A Config Server has chosen by profile, and followed the imports, already.
    if (fromSpring) return { ...withCondition(document, {}, []), condition: undefined };
    diagnostics.push(...importsInSource(document));
    return withCondition(document, {}, diagnostics);
  });
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);
  return { content, documents: conditional, warnings: withoutFrames(diagnostics).diagnostics };
}

/** A Config Server renames a key that it cannot decrypt, which would uncover a lower layer's value. */
function rejectUndecrypted(assignments: Document): void {
  const keys = assignments
    .filter(({ path, text }) => path[0] === 'invalid' && path.length > 1 && text === '<n/a>')
    .map(({ path }) => `'${formatKey(path.slice(1))}'`);
  if (keys.length > 0) {
    throw new ContentError(`the server could not decrypt ${[...new Set(keys)].join(', ')}`);
  }
}

/** A centre must not be able to make a service read its local files. */
function importsInSource(document: Document): Diagnostic[] {
  return IMPORT_KEYS.flatMap((key) => {
    const origin = valuesOfKey(document, key)[0]?.origin;
    if (!origin) return [];
    const reason = `is ignored in the remote source ${origin.name}`;
    return confMessages.ignoredSetting({ key, reason, at: locateOrigin(origin) });
  });
}

function readPairs(properties: Readonly<Record<string, string>>, origin: Origin): Document {
  return Object.entries(properties).map(([key, text]): Assignment => {
    const path = pathOfFileKey(key);
    checkPath(path, origin);
    return { path, kind: 'value', text, origin };
  });
}
