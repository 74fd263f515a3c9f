process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  require('node:fs').writeSync(1, `\ncpu ${Math.round((user + system) / 1000)}\n`);
});
