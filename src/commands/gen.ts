import { exitAfterUserCode } from './exit-after-user-code.js';
import { GeneratorCommand, generatorFlags } from './generator-command.js';

export class Gen extends GeneratorCommand {
  static override summary = 'Run every generator that gs.json lists.';
  static override examples = ['gs gen', 'gs gen --watch', 'gs gen --check'];
  static override flags = generatorFlags;

  async run(): Promise<void> {
    const { flags } = await this.parse(Gen);
    const { enterProject, findProject } = await import('../lib/tools/project/project-file.js');
    const { requireGenerators, generateAll } = await import('../lib/tools/project/generate.js');
    const project = enterProject();
    requireGenerators(project);

    // A module loads only once in a process, and an app could print into the JSON or exit before it.
    const options = { isCheck: flags.check, isolatesApp: flags.watch || flags.json };
    const generate = async (): Promise<void> => {
      this.reportFiles(await generateAll(findProject(project.root), options), flags);
    };
    if (!flags.watch) return generate();
    const { generatorInputs } = await import('../lib/tools/project/watched-files.js');
    await this.watch(generatorInputs(project), generate);
  }

  protected override finally(): Promise<void> {
    return exitAfterUserCode();
  }
}
