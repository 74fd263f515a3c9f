// Small programs that must behave the same under `gs run` and as a bundle, on every version of Node.

const WORKER = `import { parentPort } from 'node:worker_threads';
  import { double } from '../double.js';
  enum Base { Two = 2 }
  parentPort?.postMessage(double(Base.Two));`;

/** It prints 4 once for each of the expressions, which name `src/jobs/worker.ts`. */
export function workerProject(type: string, expressions: string[]) {
  const starts = expressions.map((file) => `new Worker(${file}).on('message', console.log);`);
  return {
    'package.json': JSON.stringify({ type }),
    'src/double.ts': 'export const double = (n: number) => String(n * 2);',
    'src/jobs/worker.ts': WORKER,
    'src/main.ts': `import path from 'node:path';
      import { Worker } from 'node:worker_threads';
      ${starts.join('\n')}`,
  };
}

export const METADATA = 'String Date Number Owner Object\n';

/** It prints `METADATA`, which takes the types of other files to work out. */
export function decoratorProject(type: string) {
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  return {
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/column.ts': `export const seen: string[] = [];
      Reflect.metadata = (_key, type) => () => void seen.push(type.name);
      export const Column = () => () => undefined;`,
    'src/types.ts': `export enum Size { Small }
      export class Owner {}
      export interface Extras { a: 1 }
      export type Name = string | null;`,
    'src/awaits.mts': 'export default await Promise.resolve(1);',
    'src/pet.ts': `import { Column } from './column.js';
      import { Extras, Name, Owner, Size } from './types.js';
      export class Pet {
        @Column() name: Name;
        @Column() born: Date;
        @Column() size: Size;
        @Column() owner: Owner;
        @Column() extras: Extras;
        static loaded = import('./awaits.mjs');
      }`,
    'src/main.ts': `import './pet.js';
      import { seen } from './column.js';
      console.log(seen.join(' '));`,
  };
}
