// Values that are used as they are written, although their author expects something else.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { formatKey, toPath, type Path } from '../model/keys.js';
import { describeOwner, type Origin } from '../model/origin.js';
import type { BoundKey } from '../model/usage.js';
import { VARIABLE_PREFIX, variableName, type Variable } from '../model/variables.js';
import { locateOrigin } from '../secrets/locations.js';
import type { Store } from '../values/store.js';

/** Spring Cloud's and Jasypt's forms, as a whole value or as a placeholder's default. */
const ENCRYPTED = /(^\s*|^\$\{[^:{}]+:=?)(\{cipher\}|ENC\(.*\)\}?\s*$)/s;
const PLACEHOLDER_NAME = /\$\{\s*([\w.-]+)/g;
const SHELL_REFERENCE = /(?<!\$)\$(?:\{|([A-Za-z_]\w*))/g;

export function valueWarnings(
  store: Store,
  variables: readonly Variable[],
  bound: readonly BoundKey[],
): Diagnostic[] {
  const encrypted = store.tree.root.valuesWhere(({ text }) => ENCRYPTED.test(text));
  const warnings = encrypted.map(({ path, origin }) => notDecrypted(formatKey(path), origin));

  const winners = new Map(variables.map((variable) => [variable.name, variable]));
  const plain = [...winners.values()].filter(({ name }) => !name.startsWith(VARIABLE_PREFIX));
  const odd = plain.filter((each) => ENCRYPTED.test(each.text) || refersToVariable(each, winners));
  // The rest may be meant for another program, such as Docker Compose.
  const users = odd.length > 0 ? usersByName(store, bound) : new Map<string, Path>();
  for (const { name, text, origin } of odd) {
    const user = store.tree.root.find(toPath(name))?.value ? toPath(name) : users.get(name);
    if (!user) continue;
    const hint = `to expand it, rename it to ${variableName(user)}, or move its value to a configuration file`;
    const at = locateOrigin(origin);
    warnings.push(
      ENCRYPTED.test(text)
        ? notDecrypted(name, origin)
        : confMessages.notExpanded({ name, hint, at }),
    );
  }
  return warnings;
}

function notDecrypted(key: string, origin: Origin): Diagnostic {
  const hint =
    "the text is used as it is; pass the secret in a GS_ variable or a 'configtree:' import";
  return confMessages.notDecrypted({
    owner: describeOwner(key, origin),
    hint,
    at: locateOrigin(origin),
  });
}

/** Only in `.env`, since a shell has expanded the process's variables already. */
function refersToVariable(
  { text, template = text, origin }: Variable,
  known: ReadonlyMap<string, Variable>,
): boolean {
  if (!origin.file) return false;
  return [...template.matchAll(SHELL_REFERENCE)].some(([, bare]) => !bare || known.has(bare));
}

/** For each name that a placeholder or a binding asks for, a key that gets its value. */
function usersByName(store: Store, bound: readonly BoundKey[]): Map<string, Path> {
  const users = new Map(bound.map(({ path }) => [formatKey(path), path]));
  const templates = store.tree.root.valuesWhere(
    ({ text, isLiteral }) => !isLiteral && text.includes('${'),
  );
  for (const { path, text } of templates) {
    for (const [, name = ''] of text.matchAll(PLACEHOLDER_NAME)) {
      // Only a key that is the variable and nothing else can be set in its place.
      users.set(name, text === `\${${name}}` ? path : toPath(name));
    }
  }
  return users;
}
