import fs from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { HttpError } from '../../core/http-error.js';
import type { NodeContext } from '../http/node-context.js';
import { toPath } from './folder.js';
import { locateFile } from './locate.js';
import { sendStream } from './streams.js';
import { BYTES_TYPE } from './values.js';

export interface CacheOptions {
  /** Seconds for which a client may use its cached copy. By default it revalidates each time. */
  readonly maxAge?: number | undefined;
  /** Tells caches that the content never changes. Use it for file names that contain a hash. */
  readonly immutable?: boolean | undefined;
}

/**
 * Where a file is, and how long it may be cached.
 *
 * @example
 * router.get('/reports/{name}', (ctx) => ctx.file(ctx.params.name, { root: 'reports', maxAge: 60 }));
 */
export interface FileOptions extends CacheOptions {
  /** The folder that the file must be in. */
  readonly root: string | URL;
}

function noFile(): HttpError {
  return new HttpError(404, 'There is no such file.');
}

async function find(file: string, { root }: Partial<FileOptions>): Promise<string> {
  const found = await locateFile(root === undefined ? undefined : toPath(root), file);
  if (found === undefined) throw noFile();
  return found;
}

export async function sendFile(
  context: NodeContext,
  file: string,
  options: FileOptions,
): Promise<void> {
  if (!options?.root) {
    throw new TypeError(
      'file() needs a root folder that the file must be in: file(path, { root })',
    );
  }
  await sendLocated(context, await find(file, options), options);
}

export async function sendAttachment(
  context: NodeContext,
  file: string,
  name: string,
  options: Partial<FileOptions>,
): Promise<void> {
  const { create } = await import('content-disposition');
  const disposition = create(name.split(/[\\/]/).at(-1));
  await sendLocated(context, await find(file, options), options, { name, disposition });
}

/** Sends a file that has been checked, with its type and validators, in whole, in part or as a 304. */
export async function sendLocated(
  context: NodeContext,
  file: string,
  { maxAge = 0, immutable = false }: CacheOptions,
  download?: { name: string; disposition: string },
): Promise<void> {
  const { default: sender } = await import('@fastify/send');
  const status = context.statusCode ?? 200;
  const { statusCode, headers, stream, type, metadata } = await sender.send(
    await conditionsOf(context.req, status, file),
    encodeURIComponent(path.basename(file)),
    { root: path.dirname(file), index: false, cacheControl: false },
  );
  if (type === 'directory' || statusCode === 404) throw noFile();
  if (type === 'error') {
    if (statusCode >= 500) throw metadata.error;
    const range = headers['Content-Range'];
    throw new HttpError(statusCode, undefined, {
      headers: range ? { 'content-range': range } : {},
    });
  }

  const lifetime = `max-age=${Math.floor(maxAge)}${immutable ? ', immutable' : ''}`;
  headers['Cache-Control'] = maxAge > 0 ? lifetime : 'no-cache';
  if (download) headers['Content-Disposition'] = download.disposition;
  // A stored upload often has no extension. With no type at all, a browser might run it as a page.
  if (statusCode !== 304) {
    headers['Content-Type'] ??= sender.mime.getType(download?.name ?? '') ?? BYTES_TYPE;
  }
  await sendStream(context, statusCode === 200 ? status : statusCode, stream, headers);
}

/** The request as the sender should see it. A file that stands for an error page is sent whole. */
async function conditionsOf(
  { method, headers }: IncomingMessage,
  status: number,
  file: string,
): Promise<IncomingMessage> {
  const applies = status === 200 && (method === 'GET' || method === 'HEAD');
  const conditions = applies ? { ...headers } : {};
  // `fetch` adds `no-cache` to a conditional request. It speaks to caches, and not to the origin.
  delete conditions['cache-control'];
  if (conditions.range !== undefined) {
    conditions.range = await rangeFor(file, conditions.range, conditions['if-range']);
  }
  return { method, headers: conditions } as IncomingMessage;
}

/** The range that holds by RFC 9110, which the sender does not follow in these cases. */
async function rangeFor(
  file: string,
  range: string,
  ifRange: unknown,
): Promise<string | undefined> {
  // If the file has gone, the sender says so.
  const stats = await fs.stat(file).catch(() => undefined);
  if (!stats || stats.size === 0) return undefined;
  // If-Range takes the exact date or a strong ETag, and the ETags of files are weak.
  if (ifRange !== undefined && ifRange !== stats.mtime.toUTCString()) return undefined;
  // A suffix that is longer than the file is all of it.
  return range.replace(
    /([=,][ \t]*-)(\d+)/g,
    (_, start: string, length: string) => `${start}${Math.min(Number(length), stats.size)}`,
  );
}
