import type { Command } from '@oclif/core';
import { IdlDiff } from './diff.js';
import { IdlFmt } from './fmt.js';
import { IdlServe } from './serve.js';

export const idlCommands: Record<string, Command.Class> = {
  'idl:diff': IdlDiff,
  'idl:fmt': IdlFmt,
  'idl:serve': IdlServe,
};
