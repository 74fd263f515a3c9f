import { Lexer } from 'chevrotain';
import { expect, test } from 'vitest';
import { IdlParser } from '../../../../src/lib/tools/idl/syntax/parser.js';
import { RuleParser, ruleTokens } from '../../../../src/lib/tools/idl/syntax/rule-parser.js';
import { idlTokens } from '../../../../src/lib/tools/idl/syntax/tokens.js';

test.each([
  ['the IDL', IdlParser, idlTokens],
  ['rules', RuleParser, ruleTokens],
])('the grammar of %s has no unreachable token and no ambiguity', (_, Parser, tokens) => {
  expect(() => new Lexer(tokens, { positionTracking: 'onlyOffset', safeMode: true })).not.toThrow();
  expect(() => new Parser({ checksGrammar: true })).not.toThrow();
});
