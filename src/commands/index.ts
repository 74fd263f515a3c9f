import type { Command } from '@oclif/core';
import { HttpGen } from './http-gen.js';

/**
 * Every command, by id (`conf:print` is typed `gs conf print`). All of them load at start, so each
 * imports its library with `await import()` inside `run`.
 */
export const commands: Record<string, Command.Class> = {
  'http-gen': HttpGen,
};
