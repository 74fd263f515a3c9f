import { CodeWriter } from '../../emit/code-writer.js';
import { comment } from './comments.js';
import { CompositeWriter } from './composites.js';
import { writeEnum, writeStringEnum } from './enums.js';
import { writeError } from './errors.js';
import { writeNamedType } from './named-types.js';
import type { Project } from './project.js';
import { writeVariedResult } from './results.js';
import { RuleEmitter } from './rules.js';
import { writeGroup } from './syntax.js';
import { writeUnion } from './unions.js';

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
  for (const declaration of api.stringEnums) writeStringEnum(project, out, declaration);
  for (const named of api.namedTypes) writeNamedType(project, out, rules, named);
  for (const composite of api.types) {
    if (composite.kind === 'union') {
      writeUnion(project, out, composite);
      continue;
    }
    const madeFor = composite.kind === 'struct' ? composite.madeFor : undefined;
    const writer = new CompositeWriter(project, out, rules, composite);
    if (madeFor === undefined) writer.write();
    if (madeFor === 'request') writer.writeWrapper();
  }
  for (const rpc of api.rpcs) if (rpc.responses.length > 1) writeVariedResult(project, out, rpc);
  for (const error of api.errors) writeError(project, out, rules, error);
  rules.writeDeclarations(out);
  if (project.kindChecks.size > 0) {
    out.gap();
    out.line('// These types are yours to declare in this package.');
    const checks = [...project.kindChecks].map((check) => ({ cells: ['_', `= ${check}`] }));
    writeGroup(out, 'var', checks);
  }
  return out.toString();
}
