import { Args, Flags } from '@oclif/core';
import { GsCommand } from '../gs-command.js';
import { jsonFlag } from '../json-flag.js';
import { DEFAULT_INPUT, projectsFor } from './projects.js';

export class IdlDiff extends GsCommand {
  static override summary =
    'List the changes to an IDL, and fail if any would break existing clients.';

  static override examples = [
    {
      description: 'Compare with a branch, for example in CI:',
      command: 'gs idl diff origin/main',
    },
    { description: 'Show uncommitted changes:', command: 'gs idl diff HEAD idl' },
    { description: 'Compare two folders:', command: 'gs idl diff released/idl idl --json' },
  ];

  static override args = {
    old: Args.string({
      description:
        'The version that existing clients use: a folder, an OpenAPI document, a git revision, or REVISION:PATH.',
      required: true,
      ignoreStdin: true,
    }),
    new: Args.string({
      description: `The new version: a folder or an OpenAPI document. ${DEFAULT_INPUT}`,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    strict: Flags.boolean({
      description: 'Also exit with code 1 for changes that are only warnings.',
    }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(IdlDiff);
    const { diffIdl, formatChanges, namesOneProject } =
      await import('../../lib/tools/contract/diff/index.js');
    const projects = await projectsFor(args.new === undefined ? [] : [args.new]);
    if (projects.length > 1 && namesOneProject(args.old)) {
      this.error(
        `gs.json lists several IDLs. Pass the one to compare with ${args.old} as the second argument.`,
      );
    }

    const { changes, warnings } = await diffIdl(args.old, projects, args.new === undefined);
    const failing = flags.strict ? ['breaking', 'warning'] : ['breaking'];
    const ok = !changes.some((change) => failing.includes(change.level));
    this.conclude({ ok, changes, diagnostics: warnings }, flags, () => {
      this.report(warnings);
      this.print(formatChanges(changes));
    });
  }
}
