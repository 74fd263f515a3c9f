import type { NamedType } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { deprecation, docComment } from './comments.js';
import { baseOf, namedType } from './go-types.js';
import { writeJsonMethods, writeValidate } from './methods.js';
import type { Project } from './project.js';
import { writeBranches, type RuleEmitter } from './rules.js';

export function writeNamedType(
  project: Project,
  out: CodeWriter,
  rules: RuleEmitter,
  named: NamedType,
): void {
  const { base, rule } = named;
  const type = namedType(project, named);
  // A defined type would lose the methods of time.Time and json.RawMessage.
  const isAlias = base.kind === 'datetime' || base.kind === 'any';
  const isContainer = 'item' in base;

  out.gap();
  out.lines(docComment(named.doc, rule && `Rule: ${rule.text}`, deprecation(named)));
  out.line(`type ${type.text} ${isAlias ? '= ' : ''}${baseOf(project, named).text}`);
  if (!isAlias && (rule || isContainer)) {
    writeValidate(project, out, type.text, type.codec, project.needsOfType({ ...base, named }));
  }
  if (isContainer) writeJsonMethods(out, type.text, type.codec);
  if (!rule) return;

  const branches = rules.branchesOf(rule, named.location, { code: 'x', type });
  out.gap();
  out.block(`func ${project.names.helper(named)}(v *visitor, x ${type.text}) {`, () =>
    writeBranches(out, branches),
  );
}
