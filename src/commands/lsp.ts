import { Flags } from '@oclif/core';
import { GsCommand } from './gs-command.js';

export class Lsp extends GsCommand {
  static override summary = 'Run the language server for IDL files. An editor starts it.';

  static override description =
    'It uses the Language Server Protocol over stdin and stdout. To set up an editor, see docs/start/editors.md.';

  static override examples = ['gs lsp', 'gs lsp --stdio'];

  static override flags = {
    stdio: Flags.boolean({
      description: 'Has no effect. It is accepted because many editors pass it.',
    }),
    // The protocol's library reads it, and ends the server when that process has gone.
    clientProcessId: Flags.integer({ hidden: true }),
  };

  async run(): Promise<void> {
    await this.parse(Lsp);
    if (process.stdin.isTTY) process.stderr.write('Waiting for an editor. Press Ctrl-C to stop.\n');
    const { serveLanguage } = await import('../lib/tools/contract/editor/server.js');
    serveLanguage(process.stdin, process.stdout);
  }
}
