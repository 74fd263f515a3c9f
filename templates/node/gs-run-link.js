// Loaded first in an app under `gs run`, whose messages it handles.
import { subscribe } from 'node:diagnostics_channel';
import fs from 'node:fs';
import tty from 'node:tty';
import { hookLoading } from './hook-loading.js';
import { keepPort } from './port-keeper.js';

// The app's workers and forks load its files too, so this holds for them as well.
const settingsFile = process.env.GSRUN_SETTINGS;
if (settingsFile && fs.existsSync(settingsFile)) {
  hookLoading(JSON.parse(fs.readFileSync(settingsFile, 'utf8')));
}

// The app's own children inherit this import, and must not take it to mean them.
if (process.channel && process.env.GSRUN_PARENT === String(process.ppid)) {
  delete process.env.GSRUN_PARENT;
  // If `gs` is killed outright, the app stops too.
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel.unref();
  if (process.env.GSRUN_KEEPS_PORT) {
    keepPort();
    reportRawMode();
  }
  delete process.env.GSRUN_KEEPS_PORT;
  subscribe('gs:config-file', (configFile) => {
    if (process.connected) process.send({ configFile });
  });
}

/** `--watch` must not start the next process ahead of time while the terminal is in raw mode. */
function reportRawMode() {
  const { prototype } = tty.ReadStream;
  const { setRawMode } = prototype;
  prototype.setRawMode = function (isRaw) {
    if (isRaw) process.send({ usesRawMode: true }, () => undefined);
    return setRawMode.call(this, isRaw);
  };
}
