// The exported methods of structs, unions and named types.
import type { CodeWriter } from '../../emit/code-writer.js';
import type { Project } from './project.js';
import { writeFunction } from './syntax.js';

export function writeValidate(
  project: Project,
  out: CodeWriter,
  receiver: string,
  codec: string,
  needs: readonly string[],
): void {
  const failure = project.names.fixed('ValidationError');
  const pointer = receiver.startsWith('*') ? 'x' : '&x';
  writeFunction(
    out,
    `Validate checks the rules at any depth, and returns a [*${failure}] if any fails.`,
    `(x ${receiver}) Validate() error`,
    `validate(${[codec, pointer, ...needs].join(', ')})`,
  );
}

export function writeJsonMethods(out: CodeWriter, type: string, codec: string): void {
  writeFunction(
    out,
    'MarshalJSON writes the wire format.',
    `(x ${type}) MarshalJSON() ([]byte, error)`,
    `marshal(${codec}, &x)`,
  );
  writeFunction(
    out,
    'UnmarshalJSON reads the wire format. It checks types, but not rules.',
    `(x *${type}) UnmarshalJSON(text []byte) error`,
    `unmarshal(${codec}, text, x)`,
  );
}
