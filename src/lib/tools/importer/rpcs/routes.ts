// An operation's path as one that the IDL takes, with a parameter for each name in it.
import type { Operation, Parameter } from '../document/operations.js';
import { quoted, Unimportable } from '../findings.js';
import { fieldName, Names } from '../output/names.js';
import type { Context, Site } from '../types/context.js';

const PLACEHOLDER = /\{([^{}/]*)\}/g;
const PARAMETER_NAME = /^[A-Za-z_][\w-]*(\.[\w-]+)*$/;

export interface Route {
  readonly path: string;
  /** Equal for paths that match the same URLs. */
  readonly shape: string;
  readonly parameters: readonly Parameter[];
}

export function routeOf(
  context: Context,
  operation: Operation,
  declared: readonly Parameter[],
  site: Site,
): Route {
  const { findings } = context;
  const { node } = operation;
  const [, written = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(operation.path) ?? [];
  if (!written.startsWith('/')) {
    findings.warn(node, "the path does not start with '/', so one is added");
  }
  if (suffix !== '') {
    context.lose(
      site,
      node,
      `a path cannot contain a query or a fragment, so ${quoted(suffix)} is removed from it`,
    );
  }

  const names = new Names();
  const inPath: Parameter[] = [];
  const used = new Set<string>();
  const path = decodedPath(written.replace(/^\/?/, '/')).replace(
    PLACEHOLDER,
    (placeholder: string, given: string, offset: number, whole: string) => {
      const found = declared.find((each) => each.in === 'path' && each.name === given);
      if (!found) {
        findings.warn(
          node,
          `the path parameter ${quoted(given)} is not declared, so it is imported as a string`,
        );
      }
      const name = names.take(PARAMETER_NAME.test(given) ? given : fieldName(given));
      used.add(given);
      inPath.push({ ...(found ?? textParameter(operation, 'path')), name, isRequired: true });
      const isRest = found?.node.flag('x-rest') && offset + placeholder.length === whole.length;
      return isRest ? `{${name}...}` : `{${name}}`;
    },
  );
  if (/\/:|\.\.\.\}./.test(path)) {
    throw new Unimportable(
      node,
      "the IDL would read a path segment that starts with ':' as a parameter",
    );
  }

  for (const parameter of declared.filter((each) => each.in === 'path' && !used.has(each.name))) {
    findings.warn(
      parameter.node,
      `the parameter ${quoted(parameter.name)} does not appear in the path, so it is left out`,
    );
  }
  const others = declared.filter((parameter) => parameter.in !== 'path');
  const keys = [...new URLSearchParams(suffix.replace(/#.*/s, '')).keys()];
  const inQuery = [...new Set(keys)]
    .filter((key) => !others.some((each) => each.in === 'query' && each.name === key))
    .map((name) => ({ ...textParameter(operation, 'query'), name }));
  const shape = path.replace(PLACEHOLDER, (_, name: string) =>
    name.endsWith('...') ? '{...}' : '{}',
  );
  return { path, shape, parameters: [...inPath, ...inQuery, ...others] };
}

/** The IDL writes a path's letters as they are, and clients encode them. */
function decodedPath(path: string): string {
  return path.replace(/(%[89a-f][\da-f])+/gi, (encoded) =>
    Buffer.from(encoded.replaceAll('%', ''), 'hex').toString(),
  );
}

function textParameter({ item }: Operation, place: string): Parameter {
  const node = item.get('parameters') ?? item;
  return {
    node,
    settings: undefined,
    name: '',
    in: place,
    isRequired: false,
    schemas: [],
    style: undefined,
    explode: undefined,
    mediaType: undefined,
  };
}
