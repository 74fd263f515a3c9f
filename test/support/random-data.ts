// The part of a random program that has dates, string enums, named types, unions and extras.
import type { Random } from '../../src/lib/tools/idl/samples/random.js';
import { block, words } from './random-layout.js';

/** The types that a field may have, each with the rules that a field may add to it. */
export const DATA_RULES = {
  date: ["$ != '2025-01-01'", "$ == '2024-02-29' || $ == '2026-02-28'"],
  datetime: [],
  Stamp: [],
  Stage: ["$ != 'done'", '$ == Stage.DONE || len($) < 2'],
  Code: ["$ != 'ab'", 'len($) <= 8'],
  ShortCode: ["!contains($, '.')"],
  Step: ['$ > 0', '$ % 2 != 0'],
  Codes: ['len($) > 0'],
  ...{ Span: [], Open: [], Pet: [], Either: [], Tree: [], Limit: [] },
};
export const INEXACT_DATA_RULES = {
  date: ["$ >= '2030-01-01'", "$ > '1999-12-30' && $ < '2000-01-09'"],
  datetime: ["$ < '2001-01-01T00:00:00+05:30'", "$ != '2025-01-01T00:00:00Z'"],
};
export const DATA_DEFAULTS = {
  date: ['"2024-02-29"'],
  datetime: ['"2026-02-28T10:00:00.5+05:30"'],
  Stage: ['Stage.DONE', 'REVIEW', '""'],
  Code: ['"abc"'],
  Step: ['15'],
  Codes: ['[]'],
  list: ['[]'],
  set: ['[]'],
  map: ['{}'],
};
/** Two of these are equal in a set just when they are equal in JSON. */
export const PLAIN_ITEMS = ['int', 'string', 'date', 'Stage', 'Code', 'Step', 'Limit'];

/** Every value of these unions fits only one member, so it comes back as it was sent. */
export function dataDeclarations(random: Random, exactRules: boolean) {
  const declare = (head: string, ...members: string[]) => [
    ...words(head),
    ...block(members.map(words)),
  ];
  const some = (...texts: string[]) => texts.filter(() => random.int(0, 2) > 0);
  const spanRules = [
    '$.label != nil || $.to != nil',
    '$.label == nil || $.to == nil',
    ...(exactRules ? [] : ['$.from <= $.to', '$.from < $.to && $.count % 4 == 1']),
  ];
  return [
    declare(
      'enum Stage',
      'REVIEW = "in-review"',
      'DONE = "done" (desc="over")',
      'NONE = ""',
      ...some('ODD = "__proto__"', 'ONE = "1.0"'),
    ),
    declare('enum Species', 'DOG = "dog"'),
    words(
      `type Code string (validate="${random.pick(['len($) >= 2', "regexp($, '^[a-z]+$')"])}", title="A code", example="abcd")`,
    ),
    words('type ShortCode Code (validate="len($) < 5", format="password")'),
    words(`type Step int (validate="$ % ${random.pick([3, 5])} == 0")`),
    words('type Stamp datetime (ts.type="string")'),
    words(`type Codes ${random.pick(['set', 'list'])}<Code> (validate="len($) <= 3")`),
    declare(
      `type Span (validate="${random.pick(spanRules)}")`,
      'required date from',
      'optional date to',
      'nullable string label',
      'int count',
    ),
    declare(
      'type Open',
      'required string name',
      `map<string, ${random.pick(['int', 'Code', 'any', 'Span?'])}> more (extra)`,
    ),
    declare('type Cat', 'required string name', 'optional Pet friend'),
    declare('type Dog', `required ${random.pick(['string', 'Species'])} kind`, 'bool good = true'),
    declare(
      'union Pet (tag="kind")',
      `Cat = ${random.pick(['"cat"', '"cat" | "kitten"'])}`,
      'Dog = "dog"',
      ...some('Open', 'Empty = ""'),
    ),
    declare(
      'union Either',
      random.pick(['string', 'Code', 'date']),
      ...some('list<Code> many', 'Step', 'Span', 'Cat'),
    ),
    declare('union Tree', 'bool', 'list<Tree?>', ...some('float', 'map<string, Tree>')),
    declare('union Limit', 'int', 'Stage'),
  ];
}
