// Holds back a process of `gs run --watch` until it is told to start. It may have been started ahead
// of an edit, and it may be handed the previous process's port.
import { once } from 'node:events';
import { inheritPort } from './port-keeper.js';

// The app's workers and forks inherit this import, but not the variable.
if (process.env.GSRUN_WAITS) {
  delete process.env.GSRUN_WAITS;
  const leave = () => process.exit();
  process.once('disconnect', leave);
  const start = once(process, 'message');
  process.send({ isWaiting: true }, () => undefined);
  // Apps load these two at every start, and loading them has no effect that an app can see.
  const [[{ address }, handle]] = await Promise.all([start, import('pino'), import('yaml')]);
  process.off('disconnect', leave);
  if (handle) inheritPort(address, handle);
}
