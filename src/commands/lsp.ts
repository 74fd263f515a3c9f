import { Flags } from '@oclif/core';
import { GsCommand } from './gs-command.js';

export class Lsp extends GsCommand {
  static override summary = 'Run the language server for IDL files. An editor starts it.';

  static override description =
    'It speaks the Language Server Protocol on standard input and output. docs/start/editors.md says how to set up an editor.';

  static override examples = ['gs lsp', 'gs lsp --stdio'];

  static override flags = {
    stdio: Flags.boolean({ description: 'Changes nothing. Many editors pass it.' }),
    // The protocol's library reads it, and ends the server when that process has gone.
    clientProcessId: Flags.integer({ hidden: true }),
  };

  async run(): Promise<void> {
    await this.parse(Lsp);
    if (process.stdin.isTTY) process.stderr.write('Waiting for an editor. Ctrl-C stops it.\n');
    const { serveLanguage } = await import('../lib/tools/contract/editor/server.js');
    serveLanguage(process.stdin, process.stdout);
  }
}
