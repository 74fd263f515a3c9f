import { Flags } from '@oclif/core';

export const jsonFlag = Flags.boolean({ description: 'Print the result as JSON.' });

/** For a command that has `--format`. */
export const jsonFormatFlag = Flags.boolean({
  description: 'The same as --format json.',
  exclusive: ['format'],
});
