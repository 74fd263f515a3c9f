import { expect, test } from 'vitest';
import { configOf } from '../../../../support/conf.js';

const defaults = {
  ...{ app: 'shop', which: 'app', empty: '', hosts: ['a', 'b'], db: { port: 1 } },
  ...{ one: '${two}', two: '${none}', x: '${y}', y: '${x}' },
};
const props = await configOf({}, { defaults });

test.each([
  ['C:\\logs\\${app}', 'C:\\logs\\shop'],
  ['${none:=a:b}|${none:a:b}|${none:}|${none:=-1}', 'a:b|a:b||-1'],
  ['${${which}} ${none:=${other:=${app}}}', 'shop shop'],
  ['${empty:=x}', ''],
  ['${app:=${none}}', 'shop'],
  ['$${app} $$${app} $5 {} }:', '${app} $${app} $5 {} }:'],
  ['${none:={"a":{}}}', '{"a":{}}'],
  ['${hosts} ${hosts[1]}', 'a,b b'],
])('%s is %s', (text, expected) => {
  expect(props.resolve(text)).toBe(expected);
});

test.each([
  ['${one}', "'two' (from the defaults) needs ${none}, which is not set (one -> two -> none)"],
  ['${apq}', "did you mean 'app'?"],
  ['${x}', 'cycle: x -> y -> x'],
  ['${a:-x}', 'write ${key:=x}'],
  ['${app', 'never closed'],
  ['${}', 'no key'],
  ['${db}', 'a map and not a value'],
  ['${'.repeat(5000), 'limit of 128'],
])('%.20s is refused', (text, message) => {
  expect(() => props.resolve(text)).toThrow(message);
});

test.each([
  ['a bomb', 60, (next) => next.repeat(9), 'x', 'limit of 1 MiB'],
  ['a long chain', 20_000, (next) => next, 'x', 'limit of 128'],
])('%s is refused', async (_, length, link, last, message) => {
  const keys = Array.from({ length }, (_, n) => [`k${n}`, link(`\${k${n + 1}}`)]);
  const chained = await configOf(
    {},
    { defaults: Object.fromEntries([...keys, [`k${length}`, last]]) },
  );
  expect(() => chained.get('k0')).toThrow(message);
});
