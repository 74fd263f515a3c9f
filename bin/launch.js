import module from 'node:module';

/** Starts the CLI. A bin that stands for one subcommand names it. */
export async function launch(subcommand) {
  // From Node 22.8 on, this spares later starts the compiling of what is imported after it.
  module.enableCompileCache?.();
  const { main } = await import('../dist/cli.js');
  await main(process.argv.slice(2), subcommand);
}
