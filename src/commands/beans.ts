import { Flags } from '@oclif/core';
import { DiagnosticError } from '../lib/base/diagnostics/diagnostic.js';
import { ConfCommand, layerFlags } from './conf/conf-command.js';
import { jsonFormatFlag } from './json-flag.js';

export class Beans extends ConfCommand {
  static override summary =
    "List the app's beans (the objects it wires together), and say why any were skipped.";
  static override examples = ['gs beans -p prod', 'gs beans --format mermaid > beans.mmd'];

  static override flags = {
    ...layerFlags,
    format: Flags.option({
      options: ['text', 'mermaid', 'json'] as const,
      description: 'The output format. The default is text.',
    })(),
    json: jsonFormatFlag,
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Beans);
    const options = this.loadOptions(flags, 'check');
    const { loadApp } = await import('../lib/tools/project/load-app.js');
    const { graphAsMermaid, graphAsText } = await import('../lib/tools/project/bean-graph.js');
    const app = await loadApp(await this.enterAppProject());
    const { plan, diagnostics } = await app.inspect(options);
    if (!plan) throw new DiagnosticError(diagnostics);

    this.report(diagnostics);
    if (flags.json || flags.format === 'json') return this.printJson(plan);
    this.print(flags.format === 'mermaid' ? graphAsMermaid(plan) : graphAsText(plan));
  }
}
