// Loaded first in an app under `gs run`, whose messages it handles.
import { subscribe } from 'node:diagnostics_channel';

// The app's own children inherit this import, and must not take it to mean them.
if (process.channel && process.env.GSRUN_PARENT === String(process.ppid)) {
  delete process.env.GSRUN_PARENT;
  // If `gs` is killed outright, the app stops too.
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel.unref();
  subscribe('gs:config-file', (configFile) => {
    if (process.connected) process.send({ configFile });
  });
}
