// Tells the parent how much CPU time this process has used: when asked, and at its end.
function milliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

if (process.send) process.on('message', () => process.send(milliseconds()));
else process.on('exit', () => console.log(`cpu ${milliseconds()}`));
