import { deprecation, quote, writeDoc, writeList } from '../../emit/typescript-syntax.js';
import type { DeclaredError } from '../../idl/model.js';
import type { Module } from './module.js';
import { writePayload } from './payloads.js';
import { typeText } from './type-text.js';
import { writeFunction } from './value-codecs.js';

/** The class that a handler throws and a client catches. */
export function writeError(module: Module, error: DeclaredError): void {
  const { out } = module;
  const { type, status, problemType } = error;
  const name = module.names.of(error);
  const data = type ? typeText(module, type, 'read') : 'undefined';
  const facts = [
    `name: ${quote(error.name)}`,
    `status: ${typeof status === 'number' ? status : quote(status)}`,
    `title: ${quote(error.title)}`,
  ];
  if (problemType !== undefined) facts.push(`problemType: ${quote(problemType)}`);
  if (type) facts.push(`write: ${writeFunction(module, type)}`);

  writeDoc(out, error.doc, `Status: ${status}`, deprecation(error));
  out.block(
    `export class ${name} extends ${module.rt('DeclaredError')}<${quote(error.name)}, ${data}> {`,
    () => {
      const opening = `static readonly spec: ${module.rt('ErrorSpec')} = `;
      writePayload(module, [opening, ';'], facts, error, `write${name}Body`);
      out.gap();
      writeConstructor(module, error, name);
    },
  );
}

function writeConstructor(module: Module, { type, status }: DeclaredError, name: string): void {
  const { out } = module;
  const [data, details] = [module.variable('data'), module.variable('details')];
  const isFixed = typeof status === 'number';
  const parameters = [
    isFixed
      ? `${details}?: ${module.rt('ErrorDetails')}`
      : `${details}: ${module.rt('ErrorDetailsWithStatus')}`,
  ];
  if (type) {
    const isOmittable =
      isFixed &&
      type.kind === 'struct' &&
      type.declaration.fields.every(({ whenAbsent }) => whenAbsent !== 'refuse');
    parameters.unshift(
      `${data}: ${typeText(module, type, 'written')}${isOmittable ? ' = {}' : ''}`,
    );
  }
  writeList(out, 'constructor(', parameters, ') {');
  out.indented(() => out.line(`super(${name}.spec, ${type ? data : 'undefined'}, ${details});`));
  out.line('}');
}

/** The classes of these errors, as a file other than types.ts names them. */
export function errorNames(module: Module, errors: readonly DeclaredError[]): string[] {
  return [...new Set(errors)].map((error) => module.types(module.names.of(error)));
}
