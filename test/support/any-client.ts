import { build } from 'esbuild';
import { pathToFileURL } from 'node:url';
import { emitTypeScript } from '../../src/lib/tools/codegen/typescript/index.js';
import { Names } from '../../src/lib/tools/codegen/typescript/names.js';
import {
  coversStatus,
  statusCount,
  statusRange,
} from '../../src/lib/tools/idl/analysis/statuses.js';
import { Sampler } from '../../src/lib/tools/idl/samples/sampler.js';
import { typeOfComposite } from '../../src/lib/tools/idl/types.js';
import { scratch } from './scratch.js';

/**
 * The generated client of any API, as one function. It sends a sample request with the credentials
 * of `schemes`, and resolves with that request and the result (of a stream, its first event) or error.
 */
export async function anyClient(api) {
  const options = { generator: 'test', server: false, client: true, extension: '.js' };
  const folder = scratch(Object.fromEntries(emitTypeScript(api, options)));
  // In a folder called dist, the test runner leaves it to Node.
  const outfile = folder.path('dist/client.mjs');
  await build({ entryPoints: [folder.path('client.ts')], outfile, bundle: true, format: 'esm' });
  const { createClient } = await import(pathToFileURL(outfile).href);
  const names = new Names(api);
  const sampler = new Sampler(api);

  function sampleOf({ request, fullName }) {
    const { value } = sampler.sample(
      typeOfComposite(request.type),
      fullName,
      request.body?.mediaTypes,
    );
    return request.isWrapped ? value.body : value;
  }

  return async (baseUrl, rpc, { schemes = rpc.auth?.alternatives[0] ?? [], prefer = '' } = {}) => {
    const credentials = schemes.map((scheme) => [
      names.member(scheme),
      scheme.kind === 'basic' ? { username: 'a', password: 'b' } : 'secret',
    ]);
    const client = createClient({
      baseUrl,
      auth: Object.fromEntries(credentials),
      headers: { prefer },
    });
    const group = rpc.service ? client[names.member(rpc.service)] : client;
    const request = rpc.request && sampleOf(rpc);
    try {
      const answer = group[names.member(rpc)](...(rpc.request ? [request] : []));
      if (!rpc.stream) return { request, result: await comparable(await answer) };
      for await (const result of answer) return { request, result: await comparable(result) };
    } catch (error) {
      return { request, error };
    }
  };
}

/** Each error of the rpc with a status at which no plain error that is more exact hides it. */
export function errorsToAsk({ errors }) {
  return errors.flatMap((error) => {
    const isHidden = (status) =>
      error.problemType === undefined &&
      errors.some(
        (other) =>
          other.problemType === undefined &&
          statusCount(other.status) < statusCount(error.status) &&
          coversStatus(other.status, status),
      );
    const status = [statusRange(error.status).max, 499].find(
      (each) => coversStatus(error.status, each) && !isHidden(each),
    );
    return status ? { error, status, prefer: `code=${status}, example=${error.name}` } : [];
  });
}

/** A value with its files read, its bytes as lists, and no member that is null or absent. */
export async function comparable(value) {
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return [...value];
  if (Array.isArray(value)) return Promise.all(value.map(comparable));
  const isFile = typeof value.bytes === 'function' || (value.type && value.name && value.content);
  if (isFile) {
    const content = Buffer.from(value.content ?? (await value.bytes())).toString('base64');
    return { file: value.name, type: value.type, content };
  }
  const entries = [];
  for (const [key, item] of Object.entries(value)) {
    if (item != null) entries.push([key, await comparable(item)]);
  }
  return Object.fromEntries(entries);
}
