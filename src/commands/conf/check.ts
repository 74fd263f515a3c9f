import { Flags } from '@oclif/core';
import { hasErrors } from '../../lib/base/diagnostics/diagnostic.js';
import { jsonFlag } from '../json-flag.js';
import { ConfCommand, layerFlags } from './conf-command.js';

export class ConfCheck extends ConfCommand {
  static override summary = 'Check the syntax and the placeholders of the configuration.';
  static override examples = ['gs conf check --all-profiles --strict'];

  static override flags = {
    ...layerFlags,
    'all-profiles': Flags.boolean({
      description: 'Check with no profile, and then with each.',
      exclusive: ['profile'],
    }),
    strict: Flags.boolean({ description: 'Fail on warnings too.' }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(ConfCheck);
    const { checkConfig } = await import('../../lib/tools/conf/check.js');
    const { profiles, diagnostics } = await checkConfig(
      this.loadOptions(flags),
      flags['all-profiles'],
    );
    const ok = flags.strict ? diagnostics.length === 0 : !hasErrors(diagnostics);
    if (!ok) process.exitCode = 1;
    if (flags.json) return this.printJson({ ok, profiles, diagnostics });
    this.report(diagnostics);
    if (ok) this.print(`The configuration is valid for: ${profiles.join('; ')}\n`);
  }
}
