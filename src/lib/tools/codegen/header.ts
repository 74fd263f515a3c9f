import { generatedHeader } from '../../base/generated-files.js';
import type { Api } from '../idl/model.js';

const PRESENCE_NOTES = {
  implicit: 'Presence is implicit: a bare field that is absent gets its zero value.',
  explicit: 'Presence is explicit: a bare field that is absent stays absent.',
};

/** The comment that every generated source file starts with. */
export function headerComment(api: Api, generator: string): string {
  return `// ${generatedHeader(generator)}\n// ${PRESENCE_NOTES[api.presence]}`;
}
