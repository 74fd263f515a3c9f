process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  console.log(`\ncpu ${Math.round((user + system) / 1000)}`);
});
