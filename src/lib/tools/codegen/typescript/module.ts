import { CodeWriter } from '../../emit/code-writer.js';
import type { Names } from './names.js';
import type { Project } from './project.js';
import type { RuntimeName, RuntimeSpecifier } from './runtime-names.js';
import { NameScope } from '../../emit/typescript-names.js';

const PLAIN_LOCALS: Names['locals'] = {
  rt: 'rt',
  json: 'json',
  reader: 'reader',
  key: 'key',
  value: 'value',
  item: 'item',
};

/**
 * One generated file, whose imports follow from what it uses. They are namespace imports, so a type
 * called `Promise` or `Response` can never hide a global here.
 */
export class Module {
  readonly project: Project;
  readonly names: Names;
  readonly locals: Names['locals'];
  readonly out = new CodeWriter();
  /** Gives out the names of what this file declares for its own use. */
  readonly scope: NameScope;
  readonly #helpers: (() => void)[] = [];
  readonly #isTypes: boolean;
  readonly #imports = new Set<'runtime' | 'types'>();

  constructor(project: Project, name: 'types' | 'server' | 'client') {
    this.project = project;
    this.names = project.names;
    this.#isTypes = name === 'types';
    this.locals = this.#isTypes ? project.names.locals : PLAIN_LOCALS;
    this.scope = this.#isTypes ? project.names.scope : new NameScope();
  }

  /** Refers to an export of runtime.ts. */
  rt(name: RuntimeName): string {
    this.#imports.add('runtime');
    this.project.usedFromRuntime.add(name);
    return `${this.locals.rt}.${name}`;
  }

  /** Refers to an export of types.ts. */
  types(name: string): string {
    if (this.#isTypes) return name;
    this.#imports.add('types');
    return `types.${name}`;
  }

  /** A name for a local variable that hides nothing. */
  variable(wanted: string): string {
    return this.names.scope.has(wanted) ? `${wanted}$` : wanted;
  }

  /** Exports names of runtime.ts again. In types.ts, one that the IDL has taken gets another. */
  reexport(...specifiers: RuntimeSpecifier[]): void {
    const listed = specifiers.map((specifier) => {
      const name = specifier.replace(/^type /, '');
      this.project.usedFromRuntime.add(name);
      const free = this.#isTypes ? this.names.scope.take(name) : name;
      return free === name ? specifier : `${specifier} as ${free}`;
    });
    this.out.line(`export { ${listed.join(', ')} } from './runtime${this.project.extension}';`);
  }

  /** Names a function that `write` declares at the end of the file. */
  helper(wanted: string, write: (name: string) => void): string {
    const name = this.scope.take(wanted);
    this.#helpers.push(() => write(name));
    return name;
  }

  toString(): string {
    for (const write of this.#helpers.splice(0)) {
      this.out.gap();
      write();
    }
    const imports = [...this.#imports].sort().map((name) => {
      const alias = name === 'runtime' ? this.locals.rt : name;
      return `import * as ${alias} from './${name}${this.project.extension}';\n`;
    });
    return `${imports.join('')}${imports.length > 0 ? '\n' : ''}${this.out.toString()}`;
  }
}
