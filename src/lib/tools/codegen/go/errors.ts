// Each declared error is a struct whose pointer is an `error`.
import { statusRange } from '../../idl/analysis/statuses.js';
import type { DeclaredError, Struct } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { writePayload } from './bindings.js';
import { comment, deprecation, docComment } from './comments.js';
import { CompositeWriter } from './composites.js';
import { resultType } from './go-types.js';
import { problemFieldsOf } from './names.js';
import type { Project } from './project.js';
import type { RuleEmitter } from './rules.js';
import { quote, writeFunction, writeKeyed, writeMembers, type Pair, type Row } from './syntax.js';

export function writeError(
  project: Project,
  out: CodeWriter,
  rules: RuleEmitter,
  error: DeclaredError,
): void {
  const problem = problemFieldsOf(error);
  const fields = problem && new CompositeWriter(project, out, rules, problem);
  writeStruct(project, out, error, fields?.rows());
  if (problem && project.holdsDefaults(problem)) fields?.writeConstructor();
  writeMethods(project, out, error, problem);
  fields?.writeVisit();
  writeKind(project, out, error);
}

function writeStruct(
  project: Project,
  out: CodeWriter,
  error: DeclaredError,
  problemRows: Row[] | undefined,
): void {
  const name = project.names.of(error);
  const { min: lowest, max: highest } = statusRange(error.status);
  const rows: Row[] = [];
  if (lowest < highest) {
    const usage = `Status must be from ${lowest} to ${highest}.`;
    rows.push({ comment: comment(usage), cells: ['Status', 'int'] });
  }
  if (problemRows) {
    const usage = 'Detail explains this occurrence, and may be empty.';
    rows.push(...problemRows, { comment: comment(usage), cells: ['Detail', 'string'] });
  } else if (error.type) {
    rows.push({ cells: ['Body', resultType(project, error.type).text] });
  }
  rows.push({ comment: comment('cause is set by a client.'), cells: ['cause', 'error'] });

  const status =
    lowest < highest ? `a status from ${lowest} to ${highest}` : `the status ${lowest}`;
  out.gap();
  out.lines(docComment(`${name} is an error with ${status}.`, error.doc, deprecation(error)));
  writeMembers(out, `type ${name} struct`, rows);
}

function writeMethods(
  { names }: Project,
  out: CodeWriter,
  error: DeclaredError,
  problem: Struct | undefined,
): void {
  const receiver = `(x *${names.of(error)})`;
  const parts = [
    `errorKind: ${names.errorKind(error)}`,
    typeof error.status !== 'number' && 'status: &x.Status',
    problem ? 'detail: &x.Detail, value: x' : error.type && 'value: &x.Body',
    'cause: &x.cause',
  ];
  writeFunction(out, undefined, `${receiver} Error() string`, 'describeError(x)');
  writeFunction(
    out,
    `Unwrap returns the *${names.fixed('APIError')} of an error that a client has returned, and otherwise nil.`,
    `${receiver} Unwrap() error`,
    'x.cause',
  );
  const literal = `errorParts{${parts.filter(Boolean).join(', ')}}`;
  writeFunction(out, undefined, `${receiver} parts() errorParts`, literal);
}

function writeKind(project: Project, out: CodeWriter, error: DeclaredError): void {
  const { min: lowest, max: highest } = statusRange(error.status);
  const pairs: Pair[] = [
    ['name', quote(error.name)],
    ['lowest', String(lowest)],
    ['highest', String(highest)],
    ['title', quote(error.title)],
  ];
  if (error.problemType !== undefined) pairs.push(['problemType', quote(error.problemType)]);
  if (!error.type) pairs.push(['payload', '&payload{}']);
  out.gap();
  out.block(`var ${project.names.errorKind(error)} = &errorKind{`, () => {
    writeKeyed(out, pairs);
    if (error.type) out.block('payload: &payload{', () => writePayload(project, out, error), '},');
  });
}
