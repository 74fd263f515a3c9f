import { CodeWriter } from '../../emit/code-writer.js';
import { comment } from './comments.js';
import { CompositeWriter } from './composites.js';
import { writeEnum } from './enums.js';
import type { Project } from './project.js';
import { RuleEmitter } from './rules.js';
import { writeGroup } from './syntax.js';

export function emitTypes(project: Project): string {
  const { api, names } = project;
  const out = new CodeWriter('\t');
  const rules = new RuleEmitter(project);

  const constants = api.constants.map((constant) => ({
    comment: comment(constant.doc),
    cells: [names.of(constant), `= ${project.valueText(constant.value)}`],
  }));
  if (constants.length > 0) writeGroup(out, 'const', constants);
  for (const declaration of api.enums) writeEnum(project, out, declaration);
  for (const composite of api.types) new CompositeWriter(project, out, rules, composite).write();
  rules.writeDeclarations(out);
  if (project.kindChecks.size > 0) {
    out.gap();
    out.line('// These types are yours to declare in this package.');
    const checks = [...project.kindChecks].map((check) => ({ cells: ['_', `= ${check}`] }));
    writeGroup(out, 'var', checks);
  }
  return out.toString();
}
