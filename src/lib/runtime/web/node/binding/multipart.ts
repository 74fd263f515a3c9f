import { Busboy } from '@fastify/busboy';
import { badMultipart, type Part } from '../../core/body.js';
import { MAX_FIELDS, tooManyFields } from '../../core/url-encoded.js';

/** Parses a body that has been read whole, so no temporary file is ever made. */
export function readParts(body: Buffer, contentType: string): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const refuse = (error: unknown): void => reject(badMultipart(error));
    // A file's bytes are complete only at the end.
    const parts: (() => Part)[] = [];
    try {
      const parser = new Busboy({
        headers: { 'content-type': contentType },
        limits: { parts: MAX_FIELDS, fieldSize: Infinity },
      });
      parser.on('field', (name, content) => parts.push(() => ({ name, content })));
      parser.on('file', (name, stream, filename, _encoding, type) => {
        const chunks: Buffer[] = [];
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', refuse);
        parts.push(() => {
          const bytes = new Uint8Array(Buffer.concat(chunks));
          return { name, content: { bytes, filename, type } };
        });
      });
      parser.on('partsLimit', () => reject(tooManyFields()));
      parser.on('error', refuse);
      // A part may lack a name, and then no one can ask for it.
      parser.on('finish', () => resolve(parts.map((part) => part()).filter(({ name }) => name)));
      parser.end(body);
    } catch (error) {
      refuse(error);
    }
  });
}
