// etcd's JSON gateway. Bytes are base64, 64-bit numbers are strings, and a zero value is left out.
import type { IncomingMessage } from 'node:http';
import { failureReason } from '../../../base/file-system.js';
import { MAX_TEXT_BYTES } from '../../../base/read-text.js';
import { ContentError } from './content.js';
import type { SourceSettings } from './settings.js';
import { within } from './timing.js';
import { chunksOf, describeStatus, readBody, send } from './transport.js';

const DEFAULT_PORT = 2379;
/** Room for base64, and for what stands around each key. */
const MAX_ANSWER_BYTES = 2 * MAX_TEXT_BYTES;
const NEWLINE = 0x0a;
const NOT_ETCD = "the response is not from etcd's JSON gateway";

export interface Answer {
  readonly header: { readonly revision?: string };
}

/** An error that etcd itself returned. */
class EtcdError extends Error {}

/** Calls one member of a cluster, and stays with it until it fails. */
export class Gateway {
  readonly #settings: SourceSettings;
  readonly #cwd: string | undefined;
  readonly #members: readonly URL[];
  #current: number;
  /** Empty if the cluster wants none. */
  #token: string | undefined;

  constructor(settings: SourceSettings, cwd: string | undefined) {
    const { scheme, hosts } = settings.address;
    const protocol = scheme === 'etcds' || settings.tls ? 'https' : 'http';
    this.#settings = settings;
    this.#cwd = cwd;
    this.#members = hosts.split(',').map((host) => {
      const port = /:\d+$/.test(host) ? '' : `:${DEFAULT_PORT}`;
      return new URL(`${protocol}://${host}${port}/v3/`);
    });
    // A fleet spreads over the members.
    this.#current = Math.floor(Math.random() * this.#members.length);
  }

  /** Tries `work` on each member in turn, with an equal share of the time. */
  async onAnyMember<Result>(
    signal: AbortSignal,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const { length } = this.#members;
    const reasons = new Set<string>();
    for (let tried = 0; tried < length; tried++) {
      try {
        return await within(this.#settings.timeout / length, signal, work);
      } catch (error) {
        if (error instanceof ContentError) throw error;
        reasons.add(failureReason(error));
        this.#current = (this.#current + 1) % length;
        // A restored cluster does not reject a token that is newer than its backup. It hangs instead.
        this.#token = undefined;
        signal.throwIfAborted();
      }
    }
    throw new Error([...reasons].sort().join('; '));
  }

  async call<Result extends Answer>(
    method: string,
    body: object,
    signal: AbortSignal,
  ): Promise<Result> {
    if (this.#token !== undefined) {
      try {
        return await answerOf(await this.#post(method, body, signal));
      } catch (error) {
        // A token expires, and a restart or a change of roles ends it too, each with another code.
        if (!(error instanceof EtcdError)) throw error;
      }
    }
    this.#token = undefined;
    this.#token = await this.#logIn(signal);
    return answerOf(await this.#post(method, body, signal));
  }

  /** The messages of a streaming call, one to a line. It follows a `call`, so its token is fresh. */
  async *stream<Result>(method: string, body: object, signal: AbortSignal): AsyncGenerator<Result> {
    const response = await this.#post(method, body, signal);
    if (response.statusCode !== 200) await answerOf(response);
    let line: Buffer[] = [];
    let size = 0;
    for await (let chunk of chunksOf(response)) {
      for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE)) {
        const { result, error } = parse(Buffer.concat([...line, chunk.subarray(0, end)]));
        if (!result) throw new Error(error?.message ?? NOT_ETCD);
        yield result as Result;
        [line, size, chunk] = [[], 0, chunk.subarray(end + 1)];
      }
      line.push(chunk);
      size += chunk.length;
      if (size > MAX_ANSWER_BYTES) throw new Error('a watch message from etcd is too large');
    }
  }

  async #logIn(signal: AbortSignal): Promise<string> {
    const { username: name, password, token = '' } = this.#settings;
    if (token || !name) return token;
    try {
      const response = await this.#post('auth/authenticate', { name, password }, signal);
      return (await answerOf<Answer & { token?: string }>(response)).token ?? '';
    } catch (error) {
      // This lets services get their credentials before authentication is turned on.
      if (error instanceof EtcdError && error.message.includes('is not enabled')) return '';
      throw error;
    }
  }

  #post(method: string, body: object, signal: AbortSignal): Promise<IncomingMessage> {
    const { tls } = this.#settings;
    const headers = {
      ...this.#settings.headers,
      'content-type': 'application/json',
      // Without this, a member that is cut off from the others keeps a watch open and silent.
      'grpc-metadata-hasleader': 'true',
      ...(this.#token && { authorization: this.#token }),
    };
    const url = new URL(method, this.#members[this.#current]);
    return send(url, { headers, body: JSON.stringify(body), tls, cwd: this.#cwd, signal });
  }
}

interface Envelope {
  readonly header?: unknown;
  readonly message?: unknown;
  readonly result?: unknown;
  readonly error?: { readonly message?: string };
}

function parse(bytes: Buffer): Envelope {
  try {
    return Object(JSON.parse(bytes.toString())) as Envelope;
  } catch {
    return {};
  }
}

async function answerOf<Result extends Answer>(response: IncomingMessage): Promise<Result> {
  const bytes = await readBody(response, MAX_ANSWER_BYTES);
  const answer = parse(bytes);
  if (response.statusCode === 200) {
    // An empty range has only a header, so without one any JSON would pass for "no keys".
    if (!answer.header) throw new Error(NOT_ETCD);
    return answer as Result;
  }
  if (response.statusCode === 404) {
    const hint = 'its JSON gateway may be off, which --enable-grpc-gateway turns on';
    throw new Error(`${describeStatus(response)}; ${hint}`);
  }
  if (typeof answer.message === 'string') throw new EtcdError(answer.message);
  if (bytes.includes('CommonName')) {
    throw new Error("etcd's gateway rejects a client certificate that has a common name");
  }
  throw new Error(describeStatus(response));
}
