import type { Path } from '../model/keys.js';
import type { Resolver } from '../values/resolver.js';
import type { Store } from '../values/store.js';
import type { Spec } from './types.js';

/** Whether a key that the store has should still get its default. */
export function countsAsUnset(path: Path, spec: Spec, store: Store, resolver: Resolver): boolean {
  const assignment = store.value(path);
  if (!assignment) return spec.shape.kind === 'scalar' && hasOnlyFileVariable(path, store);
  if (assignment.isStandIn) return true;
  if (spec.shape.kind === 'struct') {
    const isTemplate = !assignment.isLiteral && assignment.text.includes('${');
    return isTemplate && store.segments(path).length === 0 && resolver.get(path)?.text === '';
  }
  return spec.shape.kind === 'scalar' && isBlank(resolver.get(path)?.text ?? '', spec);
}

/** An app may bind `db.password` beside its own `db.password.file`, and get just one of them. */
function hasOnlyFileVariable(path: Path, store: Store): boolean {
  const [leaf, other] = store.leaves(path);
  if (!leaf || other) return false;
  return store.fileVariables?.some(({ variable }) => variable.origin === leaf.assignment.origin);
}

/** Empty text that its type rejects, as `${PORT:}` gives for a number. */
export function isBlank(text: string, { shape }: Spec): boolean {
  if (shape.kind !== 'scalar' || text.trim() !== '') return false;
  try {
    return shape.convert(text) === undefined;
  } catch {
    return true;
  }
}
