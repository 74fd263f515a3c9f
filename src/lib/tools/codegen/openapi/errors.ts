// The ways in which an operation fails: declared errors, and those of the server itself.
import { statusTitle } from '../../../base/status-titles.js';
import { challengeOf } from '../../idl/analysis/challenge.js';
import { coversStatus, statusCount, statusRange } from '../../idl/analysis/statuses.js';
import type { Api, Body, DeclaredError, ErrorStatus, Rpc } from '../../idl/model.js';
import { found } from '../declarations.js';
import { merged, type Failure } from './failures.js';
import { problemSchema } from './fixed-schemas.js';
import { unlessEmpty, type JsonObject } from './json.js';
import { deprecationNote, paragraphs, prose } from './markdown.js';
import { absenceNote, contentOf, headersOf, mediaOf, partIn, type Media } from './payloads.js';
import type { Schemas } from './schemas.js';

const PROBLEM_TYPE = 'application/problem+json';

export class ErrorWriter {
  readonly #schemas: Schemas;
  readonly #hasTextErrors: boolean;
  readonly #failures: ReadonlyMap<DeclaredError, Failure>;

  constructor(api: Api, schemas: Schemas) {
    this.#schemas = schemas;
    this.#hasTextErrors = api.hasTextErrors;
    this.#failures = new Map(api.errors.map((error) => [error, this.#declared(error)]));
  }

  /** What stands under `components.responses`. */
  shared(): JsonObject | undefined {
    const { components } = this.#schemas;
    const entries = [...this.#failures].map(
      ([error, failure]) => [components.nameOf(error), merged([failure], true)] as const,
    );
    return unlessEmpty(Object.fromEntries(entries));
  }

  responsesOf(rpc: Rpc): JsonObject {
    const own = this.#ownFailures(rpc);
    const statuses = new Set<ErrorStatus>([...own.keys(), ...rpc.errors.map((e) => e.status)]);
    const entries = [...statuses].sort().map((status) => {
      const declared = errorsUnder(status, rpc).map((error) => this.#inRpc(error, rpc, status));
      const failures = [...declared, ...(own.get(status) ?? this.#unforeseen(status, rpc))];
      return [status, this.#response(failures, rpc.method !== 'HEAD')] as const;
    });
    return Object.fromEntries(entries);
  }

  #response(failures: readonly Failure[], hasContent: boolean): JsonObject {
    const [{ error } = {}, second] = failures;
    const isShared = error && !second && hasContent && this.#failures.get(error) === failures[0];
    if (!isShared) return merged(failures, hasContent);
    return { $ref: `#/components/responses/${this.#schemas.components.nameOf(error)}` };
  }

  /** What the server answers by itself. */
  #ownFailures(rpc: Rpc): Map<ErrorStatus, Failure[]> {
    const { request, maxBytes } = rpc;
    const failures = new Map<ErrorStatus, Failure[]>();
    const add = (status: ErrorStatus, description: string, headers?: Failure['headers']): void => {
      failures.set(status, [{ ...this.#problem(description, status), headers }]);
    };
    if (request && !rpc.invalid) add(400, 'The request is invalid.');
    if (rpc.auth && !rpc.unauthorized) {
      add(401, 'The credential is missing or was rejected.', challengeHeader(rpc, true));
    }
    if (maxBytes !== undefined) add(413, `The body is larger than ${maxBytes} bytes.`);
    if (limitsMedia(rpc)) add(415, 'The media type is not among those listed.');
    add('default', 'Any other error.');
    return failures;
  }

  /** A status that an error claims no longer falls under `default`, but the server may still use it. */
  #unforeseen(status: ErrorStatus, { request }: Rpc): Failure[] {
    const isOurs =
      typeof status === 'string' ||
      status === 500 ||
      (request?.body !== undefined && (status === 413 || status === 415));
    return isOurs ? [this.#problem('Any other error.', status)] : [];
  }

  #problem(description: string, status: ErrorStatus): Failure {
    if (this.#hasTextErrors) {
      return { description, content: { 'text/plain': { schema: { type: 'string' } } } };
    }
    const schema = this.#schemas.components.referToFixed('Problem', problemSchema);
    // The schema's own example is a 400.
    const needsExample = typeof status === 'number' && status !== 400;
    const example = needsExample ? { title: statusTitle(status), status } : undefined;
    return { description, content: { [PROBLEM_TYPE]: { schema, example } } };
  }

  #inRpc(error: DeclaredError, rpc: Rpc, status: ErrorStatus): Failure {
    let failure = found(this.#failures.get(error));
    // A problem's example names its status, which has to be one that it is listed under.
    if (error.problemType !== undefined && status !== error.status) {
      failure = this.#declared(error, status);
    }
    if (error !== rpc.unauthorized) return failure;
    // A handler may throw it too, and then there is no challenge.
    return { ...failure, headers: { ...failure.headers, ...challengeHeader(rpc, false) } };
  }

  #declared(error: DeclaredError, listedUnder = error.status): Failure {
    const { body, doc, title } = error;
    return {
      error,
      description:
        paragraphs(prose(doc || `${title}.`), absenceNote(error), deprecationNote(error)) ?? '',
      headers: headersOf(error, this.#schemas),
      content: body && contentOf(body, this.#media(error, body, listedUnder)),
    };
  }

  #media(error: DeclaredError, body: Body, listedUnder: ErrorStatus): Media {
    const schemas = this.#schemas;
    const { name, problemType: type, title } = error;
    if (type === undefined) return mediaOf(error, body, name, schemas);
    const schema = schemas.components.refer(schemas.components.nameOf(error), () =>
      this.#problemSchema(error, body),
    );
    const fields = partIn(body, schemas.examples.of(body.type, name, 'response'));
    const status = statusRange(listedUnder).min;
    return { schema, example: fields ? { type, title, status, ...fields } : undefined };
  }

  #problemSchema(error: DeclaredError, { type, fields }: Body): JsonObject {
    const all = type.kind === 'struct' ? type.declaration.fields : [];
    const { required, properties, additionalProperties } = this.#schemas.ofFields(
      fields ?? all,
      'response',
    );
    const { min, max } = statusRange(error.status);
    return {
      description: paragraphs(prose(error.doc)),
      type: 'object',
      required: ['type', 'title', 'status', ...((required as string[] | undefined) ?? [])],
      properties: {
        type: { type: 'string', const: error.problemType },
        title: { type: 'string' },
        status: {
          type: 'integer',
          ...(min === max ? { const: min } : { minimum: min, maximum: max }),
        },
        detail: { type: 'string' },
        ...(properties as JsonObject),
      },
      additionalProperties,
    };
  }
}

/**
 * In OpenAPI the most exact status hides the others. So an error with a range is listed under the
 * statuses in it too, unless a client would take it for another plain error there.
 */
function errorsUnder(status: ErrorStatus, { errors }: Rpc): DeclaredError[] {
  const fitting = errors
    .filter((error) => coversStatus(error.status, status))
    .sort((a, b) => statusCount(a.status) - statusCount(b.status));
  const plain = fitting.find((error) => error.problemType === undefined);
  return fitting.filter((error) => error.problemType !== undefined || error === plain);
}

function limitsMedia({ request }: Rpc): boolean {
  const { kind, mediaTypes = [] } = request?.body ?? {};
  const raw = kind === 'file' || kind === 'text' ? [mediaTypes] : [];
  const parts = kind === 'multipart' ? request?.parameters.map((each) => each.mediaTypes) : [];
  return [...raw, ...(parts ?? [])].some((types) => types.length > 0 && !types.includes('*/*'));
}

function challengeHeader({ auth }: Rpc, isRequired: boolean): Record<string, JsonObject> {
  const header = {
    description: 'The credentials that the operation takes.',
    required: isRequired || undefined,
    schema: { type: 'string' },
    example: auth && challengeOf(auth),
  };
  return { 'WWW-Authenticate': header };
}
