import { Project, type FileSystemHost } from 'ts-morph';
import { noteLookup, type Question } from '../../base/lookups.js';

/** The methods through which the compiler reads. */
const QUESTION_OF_METHOD = new Map<PropertyKey, Question>([
  ['readFileSync', 'content'],
  ['readDirSync', 'entries'],
  ['fileExistsSync', 'kind'],
  ['directoryExistsSync', 'kind'],
  ['realpathSync', 'realPath'],
]);

/** The real file system, with each of the compiler's lookups noted. */
export function notedFileSystem(): FileSystemHost {
  return new Proxy(new Project({ skipLoadingLibFiles: true }).getFileSystem(), {
    get(real, name): unknown {
      const method = Reflect.get(real, name) as unknown;
      if (typeof method !== 'function') return method;
      const question = QUESTION_OF_METHOD.get(name);
      return (...args: [string, ...unknown[]]): unknown => {
        if (question) noteLookup(question, args[0]);
        return method.apply(real, args) as unknown;
      };
    },
  });
}
