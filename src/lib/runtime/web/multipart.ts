import { Busboy } from '@fastify/busboy';
import type { Fields } from '../../../../templates/typescript/route.js';
import { addField, malformed, MAX_FIELDS, tooManyFields, type FieldMap } from './url-encoded.js';

interface Part {
  readonly name: string;
  readonly content: string | Buffer[];
  readonly filename?: string | undefined;
}

/** Parses a body that has been read whole, so no temporary file is ever made. */
export async function parseMultipart(body: Buffer, contentType: string): Promise<Fields> {
  const fields: FieldMap = new Map();
  for (const { name, content, filename } of await readParts(body, contentType)) {
    const value = typeof content === 'string' ? content : new Uint8Array(Buffer.concat(content));
    // A browser sends a file input with no file chosen as an empty part with no name.
    const isUnchosen = typeof value !== 'string' && value.length === 0 && filename === '';
    if (!isUnchosen) addField(fields, name, value);
  }
  return fields;
}

function readParts(body: Buffer, contentType: string): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const refuse = (error: unknown): void => {
      reject(malformed('body', `is not valid multipart: ${(error as Error).message}`));
    };
    const parts: Part[] = [];
    try {
      const parser = new Busboy({
        headers: { 'content-type': contentType },
        limits: { parts: MAX_FIELDS, fieldSize: Infinity },
      });
      parser.on('field', (name, content) => parts.push({ name, content }));
      parser.on('file', (name, stream, filename) => {
        const content: Buffer[] = [];
        parts.push({ name, content, filename });
        stream.on('data', (chunk: Buffer) => content.push(chunk)).on('error', refuse);
      });
      parser.on('partsLimit', () => reject(tooManyFields()));
      parser.on('error', refuse);
      parser.on('finish', () => resolve(parts));
      parser.end(body);
    } catch (error) {
      refuse(error);
    }
  });
}
