import type { Command } from '@oclif/core';
import { Beans } from './beans.js';
import { Build } from './build.js';
import { Check } from './check.js';
import { Completion } from './completion.js';
import { ConfCheck } from './conf/check.js';
import { ConfDiff } from './conf/diff.js';
import { ConfExplain } from './conf/explain.js';
import { ConfGet } from './conf/get.js';
import { ConfMerge } from './conf/merge.js';
import { ConfPrint } from './conf/print.js';
import { ConfSchema } from './conf/schema.js';
import { Gen } from './gen.js';
import { HttpGen } from './http-gen.js';
import { IdlDiff } from './idl/diff.js';
import { IdlFmt } from './idl/fmt.js';
import { IdlImport } from './idl/import.js';
import { IdlServe } from './idl/serve.js';
import { Init } from './init.js';
import { Lsp } from './lsp.js';
import { Mock } from './mock.js';
import { Run } from './run.js';
import { Wire } from './wire.js';

/**
 * Every command, by id (`conf:print` is typed `gs conf print`). All of them load at start, so each
 * imports its library with `await import()` inside `run`.
 */
export const commands: Record<string, Command.Class> = {
  beans: Beans,
  build: Build,
  check: Check,
  completion: Completion,
  'conf:check': ConfCheck,
  'conf:diff': ConfDiff,
  'conf:explain': ConfExplain,
  'conf:get': ConfGet,
  'conf:merge': ConfMerge,
  'conf:print': ConfPrint,
  'conf:schema': ConfSchema,
  gen: Gen,
  'http-gen': HttpGen,
  'idl:diff': IdlDiff,
  'idl:fmt': IdlFmt,
  'idl:import': IdlImport,
  'idl:serve': IdlServe,
  init: Init,
  lsp: Lsp,
  mock: Mock,
  run: Run,
  wire: Wire,
};
