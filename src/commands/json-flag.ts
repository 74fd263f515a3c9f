import { Flags } from '@oclif/core';

export const jsonFlag = Flags.boolean({ description: 'Report as JSON.' });
