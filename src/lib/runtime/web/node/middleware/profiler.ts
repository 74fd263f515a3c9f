import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { HttpError } from '../../core/http-error.js';
import { wrongMethod } from '../../core/refusals.js';
import { splitTarget } from '../../core/target.js';
import { isClosed } from '../http/connection.js';
import type { NodeMiddleware } from '../http/middleware.js';

const MAX_SECONDS = 300;

/**
 * Serves a CPU profile at `/cpu?seconds=10` and a heap snapshot at `/heap`, under where it is
 * mounted. Chrome's developer tools open both. A snapshot holds every secret of the process, and
 * stops it while it is taken, so guard the mount.
 *
 * @example
 * router.group('/admin', (admin) => admin.use(auth).mount('/debug', profiler()));
 */
export function profiler(): NodeMiddleware {
  let isBusy = false;
  return async (req, res, next) => {
    const { path, query } = splitTarget(req.url);
    if (path !== '/cpu' && path !== '/heap') return next();
    if (req.method !== 'GET') throw wrongMethod(['GET']);
    if (isBusy) throw new HttpError(409, 'Another profile is being taken.');
    isBusy = true;
    try {
      await (path === '/cpu' ? sendCpuProfile(res, secondsIn(query)) : sendHeapSnapshot(res));
    } catch (error) {
      if (!isClosed(res)) throw error;
    } finally {
      isBusy = false;
    }
  };
}

function secondsIn(query: string): number {
  const seconds = Number(new URLSearchParams(query).get('seconds') ?? 10);
  if (seconds > 0 && seconds <= MAX_SECONDS) return seconds;
  throw new HttpError(400, `seconds must be above 0, and at most ${MAX_SECONDS}.`);
}

function startDownload(res: ServerResponse, extension: string): ServerResponse {
  return res.writeHead(200, {
    'content-type': 'application/json',
    'content-disposition': `attachment; filename="node-${process.pid}.${extension}"`,
    'cache-control': 'no-store',
  });
}

async function sendCpuProfile(res: ServerResponse, seconds: number): Promise<void> {
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.start');
    await waitUnlessClosed(res, seconds * 1000);
    const { profile } = await session.post('Profiler.stop');
    if (!isClosed(res)) startDownload(res, 'cpuprofile').end(JSON.stringify(profile));
  } finally {
    session.disconnect();
  }
}

function waitUnlessClosed(res: ServerResponse, milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, isClosed(res) ? 0 : milliseconds);
    res.once('close', () => {
      clearTimeout(timer);
      resolve();
    });
  });
}

async function sendHeapSnapshot(res: ServerResponse): Promise<void> {
  const { getHeapSnapshot } = await import('node:v8');
  await pipeline(getHeapSnapshot(), startDownload(res, 'heapsnapshot'));
}
