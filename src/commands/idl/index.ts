import type { Command } from '@oclif/core';

export const idlCommands: Record<string, Command.Class> = {};
