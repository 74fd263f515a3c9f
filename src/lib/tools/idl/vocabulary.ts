// The words that the checker knows, gathered for editors.
import { STRUCT_ANNOTATIONS } from './check/composites.js';
import { MEMBER_ANNOTATIONS } from './check/enums.js';
import { ERROR_ANNOTATIONS, RANGES } from './check/errors.js';
import { STYLES } from './check/field-places.js';
import { TS_TYPES } from './check/field-types.js';
import { FIELD_ANNOTATIONS } from './check/fields.js';
import { NAMED_TYPE_ANNOTATIONS } from './check/named-types.js';
import { CONTENT_TYPES, METHODS, RPC_ANNOTATIONS } from './check/rpcs.js';
import { FLOWS, KINDS, SCHEME_ANNOTATIONS } from './check/schemes.js';
import { BUILT_IN_TYPES } from './check/scope.js';
import { SERVICE_ANNOTATIONS } from './check/services.js';
import { LATER_TYPES } from './check/type-table.js';
import { UNION_ANNOTATIONS } from './check/unions.js';

export { JSON_OPTIONS } from './check/field-names.js';
export { BUILTIN_NAMES as RULE_FUNCTIONS } from './check/rules/builtins.js';
export { KEYWORDS as DECLARATION_KEYWORDS } from './syntax/syntax-errors.js';

export const TYPE_NAMES = [...BUILT_IN_TYPES, ...LATER_TYPES.keys(), 'set'];

/** The annotations that have a meaning on each kind of thing. */
export const ANNOTATIONS = {
  field: FIELD_ANNOTATIONS,
  member: MEMBER_ANNOTATIONS,
  struct: STRUCT_ANNOTATIONS,
  namedType: NAMED_TYPE_ANNOTATIONS,
  union: UNION_ANNOTATIONS,
  rpc: RPC_ANNOTATIONS,
  service: SERVICE_ANNOTATIONS,
  error: ERROR_ANNOTATIONS,
  scheme: SCHEME_ANNOTATIONS,
};

export type AnnotationOwner = keyof typeof ANNOTATIONS;

/** The annotations that are either on or off. */
export const FLAGS = ['enum_as_string', 'body', 'extra', 'exclusive', 'closed', 'scoped'];

const SIZED_INTEGERS = [8, 16, 32, 64].flatMap((bits) => [`int${bits}`, `uint${bits}`]);
const GO_TYPES = [...SIZED_INTEGERS, 'int', 'uint', 'float32', 'time.Duration', 'json.RawMessage'];

const CHOICES = new Map<string, readonly string[]>([
  ['method', METHODS],
  ['contentType', CONTENT_TYPES],
  ['style', STYLES],
  ['scheme', KINDS],
  ['flows', FLOWS],
  ['go.type', GO_TYPES],
  ['ts.type', Object.values(TS_TYPES).flat()],
]);

/** The texts that an annotation takes, if they can be listed. */
export function choicesOf(owner: AnnotationOwner, annotation: string): readonly string[] {
  if (owner === 'error' && annotation === 'status') return RANGES;
  return CHOICES.get(annotation) ?? [];
}
