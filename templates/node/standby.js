// Holds back a process that `gs run --watch` has started ahead of an edit, until it is needed.
import { once } from 'node:events';

// The app's workers and forks inherit this import, but not the variable.
if (process.env.GSRUN_WAITS) {
  delete process.env.GSRUN_WAITS;
  const leave = () => process.exit();
  process.once('disconnect', leave);
  // Apps load these two at every start, and loading them has no effect that an app can see.
  const libraries = [import('pino'), import('yaml')];
  await Promise.all([once(process, 'message'), ...libraries]);
  process.off('disconnect', leave);
}
