import { checkFlags, ConfCommand, confFlags } from './conf-command.js';

export class ConfCheck extends ConfCommand {
  static override summary = 'Check the syntax and the placeholders of the configuration.';
  static override examples = ['gs conf check --all-profiles --strict'];
  static override flags = { ...confFlags, ...checkFlags };

  async run(): Promise<void> {
    const { flags } = await this.parse(ConfCheck);
    const { checkConfig } = await import('../../lib/tools/conf/check.js');
    const layers = await this.layers(flags, flags.offline ? 'check' : 'save');
    const report = await checkConfig(layers, flags['all-profiles']);
    this.reportCheck(
      report,
      flags,
      `The configuration is valid for: ${report.profiles.join('; ')}\n`,
    );
  }
}
