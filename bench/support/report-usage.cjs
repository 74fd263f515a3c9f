// Reports what this process has used: to its parent when asked, or else on stdout at its end.
function usage() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return { cpuMilliseconds: (userCPUTime + systemCPUTime) / 1000, peakKibibytes: maxRSS };
}

if (process.send) process.on('message', () => process.send(usage()));
else process.on('exit', () => console.log(`\nusage ${JSON.stringify(usage())}`));
