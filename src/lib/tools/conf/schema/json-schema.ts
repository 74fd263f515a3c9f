// A JSON Schema for an app's configuration files. No key is required, since any layer may set it.
import type { DescribedKey } from '../../../runtime/conf/model/described-key.js';
import { childKey, toPath, type Path } from '../../../runtime/conf/model/keys.js';
import { splitByCommas } from '../../../runtime/conf/model/lists.js';
import { SPRING_IMPORT } from '../../../runtime/conf/values/conditions.js';
import { PLATFORMS } from '../../../runtime/conf/values/platforms.js';
import {
  ACTIVE_PROFILES,
  DEFAULT_PROFILES,
  INCLUDED_PROFILES,
  PROFILE_GROUPS,
} from '../../../runtime/conf/values/profiles.js';
import { isScalar, shownDefault, sortedNames, toBranches, type Branch } from './branches.js';
import {
  ANY_TEXT,
  defaultValue,
  escapeRegExp,
  scalarSchema,
  textLike,
  type JsonSchema,
} from './value-schema.js';

const JSON_OBJECT = /^\{[\s\S]*$/;
const JSON_ARRAY = /^\[[\s\S]*$/;
const ONE_NAME = String.raw`(?:\.[^.\[]+|\.?\[[^\]]+\])`;

function loaderKey(key: string, type: DescribedKey['type'], description: string): DescribedKey {
  const platforms = { choices: PLATFORMS, expected: `one of ${PLATFORMS.join(', ')}` };
  return { path: toPath(key), type, description, ...(type === 'enum in any case' && platforms) };
}

const LOADER_KEYS = [
  loaderKey(ACTIVE_PROFILES, 'list', 'The active profiles. Later ones win.'),
  loaderKey(INCLUDED_PROFILES, 'list', 'Profiles that are always active.'),
  loaderKey(DEFAULT_PROFILES, 'list', 'The profiles to use when none is active.'),
  loaderKey(PROFILE_GROUPS, 'unknown', 'For each profile, the other profiles that it activates.'),
  loaderKey(
    SPRING_IMPORT,
    'list',
    'More files, or folders of secrets: optional:configtree:/run/secrets/',
  ),
  loaderKey(
    'spring.config.activate.on-profile',
    'list',
    'This document is used only with these profiles.',
  ),
  loaderKey(
    'spring.config.activate.on-cloud-platform',
    'enum in any case',
    'This document is used only on this platform.',
  ),
];
/** The loader has more settings and older names below these, and Spring Boot's files have many. */
const OPEN_KEYS = [
  'spring',
  'spring.profiles',
  'spring.config',
  'spring.app',
  'spring.app.config-local',
];

/** `open` are keys that the app does not bind, but that its files may have. */
export function toJsonSchema(keys: readonly DescribedKey[], open: readonly Path[]): JsonSchema {
  const root = toBranches([...keys, ...LOADER_KEYS], [...open, ...OPEN_KEYS.map(toPath)]);
  const {
    properties = {},
    patternProperties = {},
    additionalProperties = false,
  } = schemaOf(root, '#');
  // A JSON file names its schema in a key.
  const own: Record<string, JsonSchema> = { $schema: { type: ['string'] } };
  return {
    type: ['object', 'null'],
    properties: { ...own, ...properties },
    patternProperties,
    additionalProperties,
  };
}

function isOpen({ key, isOpen }: Branch): boolean {
  return !!isOpen || key?.type === 'unknown';
}

/** `pointer` is where this schema stands in the whole. */
function schemaOf(branch: Branch, pointer: string, isMapEntry = false): JsonSchema {
  const { key, names, anyName, anyIndex } = branch;
  const isValue = key !== undefined && isScalar(key);
  const schema: JsonSchema = {
    ...annotations(branch),
    ...(isValue ? scalarSchema(key) : textFormOf(branch)),
  };

  if (anyIndex || key?.type === 'list') allow(schema, 'array');
  if (anyIndex) schema.items = schemaOf(anyIndex, `${pointer}/items`);
  if (names.size > 0 || anyName || key?.type === 'struct') {
    allow(schema, 'object');
    Object.assign(schema, membersOf(branch, pointer));
  } else if (isMapEntry && isValue) {
    // In a map of single values, deeper keys are entries too.
    allow(schema, 'object');
    schema.additionalProperties = { $ref: pointer };
  }
  return schema;
}

function annotations({ key, anyIndex }: Branch): JsonSchema {
  if (!key) return {};
  const text = shownDefault(key);
  const takes =
    isScalar(key) && !['text', 'valid'].includes(key.expected ?? '') && `Takes ${key.expected}.`;
  const description = [key.description, takes].filter(Boolean).join('\n\n');
  const typed = (each: string): unknown => defaultValue(each, anyIndex?.key ?? key);
  return {
    ...(description && { description }),
    ...(text !== undefined && {
      default: key.type === 'list' ? splitByCommas(text).map(typed) : typed(text),
    }),
  };
}

/** One text may stand for a whole list, map or struct that is bound. */
function textFormOf(branch: Branch): JsonSchema {
  const { key, anyIndex } = branch;
  if (isOpen(branch)) return {};
  if (!key) return { type: ['null'] };
  if (key.type !== 'list') {
    return { type: ['string', 'null'], ...textLike([JSON_OBJECT], 'a map', true) };
  }
  if (!anyIndex?.key || isScalar(anyIndex.key)) return { type: [...ANY_TEXT, 'null'] };
  return { type: ['string', 'null'], ...textLike([JSON_ARRAY], 'a list', true) };
}

/** Editors complete a key with the first type. */
function allow(schema: JsonSchema, type: 'array' | 'object'): void {
  schema.type?.unshift(type);
  schema.anyOf?.push({ type: [type] });
}

function membersOf(branch: Branch, pointer: string): JsonSchema {
  const { anyName } = branch;
  const properties = namedChildren(branch).map(
    ([name, child]) => [childKey('', name), schemaOf(child, pointerTo(pointer, name))] as const,
  );
  const dotted = stepsFrom(branch, pointer).flatMap((step) =>
    dottedBelow({ ...step, pattern: step.first }),
  );
  const isFree = isOpen(branch);
  return {
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
    ...(dotted.length > 0 && !isFree && { patternProperties: Object.fromEntries(dotted) }),
    additionalProperties: anyName
      ? schemaOf(anyName, `${pointer}/additionalProperties`, true)
      : isFree,
  };
}

/** A name that is bound by itself is also one of its map's entries. */
function namedChildren(branch: Branch): [string, Branch][] {
  const { anyName } = branch;
  return sortedNames(branch).map(([name, child]) => {
    if (!anyName) return [name, child];
    const key = child.key && child.key.type !== 'unknown' ? child.key : anyName.key;
    return [
      name,
      {
        ...anyName,
        ...child,
        ...(key && { key }),
        names: new Map([...anyName.names, ...child.names]),
      },
    ];
  });
}

function pointerTo(parent: string, name: string): string {
  const token = childKey('', name).replaceAll('~', '~0').replaceAll('/', '~1');
  return `${parent}/properties/${encodeURIComponent(token)}`;
}

/** The way to a child, as a pattern for the start of a key and as one for further in. */
interface Step {
  readonly branch: Branch;
  readonly pointer: string;
  readonly first: string;
  readonly pattern: string;
}

function stepsFrom(branch: Branch, pointer: string): Step[] {
  const { anyName } = branch;
  const steps = namedChildren(branch).map(([name, child]): Step => {
    const first = escapeRegExp(childKey('', name));
    return {
      branch: child,
      pointer: pointerTo(pointer, name),
      first,
      pattern: escapeRegExp(childKey('_', name).slice(1)),
    };
  });
  if (!anyName) return steps;
  const holdsValues = anyName.key !== undefined && isScalar(anyName.key);
  const first = String.raw`(?:[^.\[]+|\[[^\]]+\])`;
  return [
    ...steps,
    {
      branch: anyName,
      pointer: `${pointer}/additionalProperties`,
      first,
      pattern: holdsValues ? `${ONE_NAME}+` : ONE_NAME,
    },
  ];
}

/** A file may write `http.server.addr` or `hosts[0]` as one key. Patterns keep those out of completion. */
function dottedBelow({ branch, pointer, pattern }: Omit<Step, 'first'>): [string, JsonSchema][] {
  if (isOpen(branch)) return [[String.raw`^${pattern}[.\[]`, {}]];
  const { anyIndex } = branch;
  const element = anyIndex && {
    branch: anyIndex,
    pointer: `${pointer}/items`,
    pattern: String.raw`\[\d+\]`,
  };
  return [...stepsFrom(branch, pointer), ...(element ? [element] : [])].flatMap(
    (step): [string, JsonSchema][] => {
      const longer = { ...step, pattern: pattern + step.pattern };
      return [[`^${longer.pattern}$`, { $ref: step.pointer }], ...dottedBelow(longer)];
    },
  );
}
