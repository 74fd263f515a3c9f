import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Composite, Field, Struct } from '../model.js';
import type { DraftField } from './fields.js';
import type { Scope } from './scope.js';

/** Settles what can be known only when every struct has its fields. */
export function checkZeroValues(scope: Scope, types: readonly Composite[]): void {
  reportEndlessStructs(scope, types);
  for (const type of types) {
    for (const field of type.fields as DraftField[]) {
      if (field.whenAbsent !== 'zero' || !needsInput(field)) continue;
      field.required = type.kind === 'oneof';
      field.whenAbsent = field.required ? 'refuse' : 'stay';
    }
  }
}

/** A struct with a required field has no zero value: making one up would defeat `required`. */
function needsInput({ type }: Field): boolean {
  if (type.kind !== 'struct') return false;
  return type.declaration.fields.some((field) => field.whenAbsent === 'refuse');
}

/** The struct that a value always holds in this field. */
function alwaysHeld({ type, whenAbsent, isNullable }: Field): Struct | undefined {
  return type.kind === 'struct' && whenAbsent !== 'stay' && !isNullable
    ? type.declaration
    : undefined;
}

/** A depth-first search with its own stack, since a chain of structs may be long. */
function reportEndlessStructs(scope: Scope, types: readonly Composite[]): void {
  const visited = new Set<Composite>();
  for (const start of types) {
    if (start.kind !== 'struct' || visited.has(start)) continue;
    visited.add(start);
    const stack = [{ struct: start, next: 0 }];
    const open = new Set([start]);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const field = top.struct.fields[top.next++];
      const held = field && alwaysHeld(field);
      if (!field) {
        open.delete(top.struct);
        stack.pop();
      } else if (held && open.has(held)) {
        const circle = stack.slice(stack.findIndex(({ struct }) => struct === held));
        reportCircle(scope, [...circle.map(({ struct }) => struct), held], field);
      } else if (held && !visited.has(held)) {
        visited.add(held);
        open.add(held);
        stack.push({ struct: held, next: 0 });
      }
    }
  }
}

function reportCircle(scope: Scope, structs: readonly Struct[], field: Field): void {
  const chain = structs.map((struct) => struct.name);
  const what = 'a struct always contains itself, so its values would be infinite';
  const hint = field.required
    ? `make '${field.name}' optional, or a list`
    : `put '?' after the type of '${field.name}', or make it a list`;
  scope.report(idlMessages.cycle({ what, chain, at: field.location, hint }));
}
