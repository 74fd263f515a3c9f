import { GeneratorCommand } from './generator-command.js';
import { jsonFlag } from './json-flag.js';

export class Build extends GeneratorCommand {
  static override summary = 'Bundle the app and its dependencies into dist/main.js.';
  static override examples = ['gs build && node dist/main.js'];
  static override flags = { json: jsonFlag };

  async run(): Promise<void> {
    const { flags } = await this.parse(Build);
    const { enterProject } = await import('../lib/tools/project/project-file.js');
    const { buildProject } = await import('../lib/tools/project/build.js');
    this.reportFiles(await buildProject(enterProject()), { check: false, json: flags.json });
  }
}
