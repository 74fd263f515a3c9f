import { Flags } from '@oclif/core';
import { checkFlags, ConfCommand, layerFlags } from './conf/conf-command.js';

export class Check extends ConfCommand {
  static override summary =
    'Check that generated code is up to date, and that configuration and wiring are valid.';
  static override description =
    "The check does not change the project's files, construct beans or use the network.";
  static override examples = ['gs check --all-profiles --strict --types', 'gs check -p prod'];
  static override flags = {
    ...layerFlags,
    ...checkFlags,
    types: Flags.boolean({
      description: "Also check types, by running the project's own tsc in parallel.",
    }),
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Check);
    const options = this.loadOptions(flags, 'check');
    const { checkProject } = await import('../lib/tools/project/check.js');
    const project = await this.enterAppProject();
    const { types = false, 'all-profiles': allProfiles = false } = flags;
    const report = await checkProject(project, options, { allProfiles, types });
    const generated =
      report.generatedFiles > 0 ? `${report.generatedFiles} generated files are up to date.\n` : '';
    const verdict = `Configuration and wiring agree for: ${report.profiles.join('; ')}\n`;
    this.reportCheck(
      report,
      flags,
      generated + (types ? 'tsc found no type errors.\n' : '') + verdict,
    );
  }
}
