import type { Random } from '../../src/lib/tools/idl/samples/random.js';

/** Stands among tokens for the end of a statement. */
export const END = ';';

export const words = (text: string) => text.match(/"[^"]*"|\{\}|[\w.-]+|\S/g);
export const block = (members) => ['{', ...members.flatMap((member) => [...member, END]), '}'];

const BREAKS_AFTER = new Set(['[', '(', '<', ',', '{', END]);
const BREAKS_BEFORE = new Set([']', '(', ')', '>', ',', '{', '}', END]);
const SPACES = [' ', ' ', ' ', '  ', '\t', '\u00a0'];

/** IDL tokens as text. Given `random`, with any white space and comments that the grammar allows. */
export function layOut(tokens: string[], random?: Random) {
  if (!random) return tokens.map((token) => (token === END ? '\n' : `${token} `)).join('');

  let count = 0;
  const density = random.pick([0, 5, 20, 50]);
  const inline = () => random.pick(SPACES) + random.pick([`/* c${count++} */`, `/**c${count++}*/`]);
  const breaking = () =>
    random.pick([
      ...['\n', '\n', '\n\n', '\n \n\n  ', '\r\n', inline()],
      ...[`// c${count++} { "\n`, `\n  #c${count++}  \n`, `\n// c${count++}\n`],
      ...[`/* c${count++}\n\n  more */`, `\n/**\n\t* c${count++} \n*\t\n*/`],
    ]);

  function gap(mayBreak: boolean) {
    let text = random.pick(SPACES);
    while (random.int(1, 100) <= density) text += mayBreak ? breaking() : inline();
    return text;
  }

  let text = gap(true);
  let depth = 0;
  let isInList = false;
  for (const [index, token] of tokens.entries()) {
    const next = tokens[index + 1];
    if (token === '<') depth++;
    if (token === '>') depth--;
    if (token === '[' || token === ']') isInList = token === '[';
    if (token === END) text += random.pick(['\n', '\n', ';', ';\n', next === '}' ? '' : '\n\n']);
    else if (token === ',' && isInList) text += random.pick([',', ',', '\n', ',\n']);
    else if (token === ',' && depth === 0) text += random.pick([',', ',', '\n', ';', ',\n']);
    else text += token;
    text += gap(BREAKS_AFTER.has(token) || BREAKS_BEFORE.has(next));
  }
  return text;
}
