// `GS_DB_PASSWORD_FILE=/run/secrets/db` gives `db.password` the text of that file.
import path from 'node:path';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../../base/file-system.js';
import { readSecretFile, withoutFinalNewline } from '../formats/secret-file.js';
import { wordsOfVariable, type Variable } from '../model/variables.js';
import { locateOrigin } from '../secrets/locations.js';

const SUFFIX = /_+FILE$/i;

/** A variable that may name a secret's file. */
export interface FileVariable {
  readonly variable: Variable;
  readonly words: readonly string[];
  /** Without the last word, so these spell the key that would get the text. */
  readonly keyWords: readonly string[];
}

export function fileVariablesAmong(variables: readonly Variable[]): FileVariable[] {
  return variables.flatMap((variable) => {
    const words = SUFFIX.test(variable.name) ? wordsOfVariable(variable.name) : [];
    // An empty one turns off what an earlier layer has set.
    const isLast = (): boolean =>
      variables.findLast(({ name }) => name === variable.name) === variable;
    if (words.length < 2 || variable.text === '' || !isLast()) return [];
    return { variable, words, keyWords: words.slice(0, -1) };
  });
}

/** Reads the files that variables name, each once in a load. */
export class SecretFiles {
  readonly #cwd: string;
  readonly #expand: (variable: Variable) => string;
  readonly #read = new Map<Variable, Variable>();
  readonly paths: string[] = [];

  /** `expand` fills the placeholders in a variable's path, or throws a `DiagnosticError`. */
  constructor(cwd: string | undefined, expand: (variable: Variable) => string) {
    this.#cwd = path.resolve(cwd ?? '');
    this.#expand = expand;
  }

  /** The variable without `_FILE`, as if it held the file's text. */
  read(variable: Variable): Variable {
    const known = this.#read.get(variable) ?? this.#readNow(variable);
    this.#read.set(variable, known);
    return known;
  }

  #readNow(variable: Variable): Variable {
    const { name, origin } = variable;
    const file = path.resolve(this.#cwd, this.#pathIn(variable));
    this.paths.push(file);
    const source = `${displayPath(file)} (${name})`;
    const hint =
      "if the variable is an ordinary setting of the app, and not the path of a secret, pass --app to 'gs conf'";
    const content = readSecretFile(file, (reason) =>
      confMessages.secretUnread({ what: source, reason, hint, at: locateOrigin(origin) }),
    );
    return {
      name: name.replace(SUFFIX, ''),
      text: '',
      origin: { layer: origin.layer, name: source },
      // Here a file was asked for by name, so one that is not text is a mistake like any other.
      content: { ...withoutFinalNewline(content), isBinary: false },
    };
  }

  /** A placeholder that fails stays in the path, so that the error comes only if the key is read. */
  #pathIn(variable: Variable): string {
    try {
      return this.#expand(variable);
    } catch (error) {
      diagnosticsOf(error);
      return variable.text;
    }
  }
}

/** The variable that gives the same key its value directly, in the same place. */
export function rivalOf(file: Variable, variables: readonly Variable[]): Variable | undefined {
  const name = file.name.replace(SUFFIX, '');
  const rival = variables.findLast(
    (each) => each.name === name && each.origin.file === file.origin.file,
  );
  return rival?.text === '' ? undefined : rival;
}
