// Small files that a viewer of their type can open.
import { isAmong } from '../../../wire/refusal.js';
import type { Random } from './random.js';
import { word } from './strings.js';

export interface SampleFile {
  readonly name: string;
  readonly type: string;
  readonly content: string | Uint8Array;
}

interface Format {
  readonly type: string;
  readonly ending: string;
  readonly content: (text: string) => SampleFile['content'];
}

/** Pictures of one grey pixel. */
const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==';
const GIF = 'R0lGODlhAQABAIAAAICAgAAAACwAAAAAAQABAAACAkQBADs=';
const JPEG =
  '/9j/2wBDAAEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQH/wAALCAABAAEBAREA/8QAFAABAAAAAAAAAAAAAAAAAAAAAP/EABQQAQAAAAAAAAAAAAAAAAAAAAD/2gAIAQEAAD8AP//Z';

/** For a wildcard, the first that fits is taken. */
const FORMATS: readonly Format[] = [
  { type: 'text/plain', ending: 'txt', content: (text) => `${text}\n` },
  { type: 'text/csv', ending: 'csv', content: (text) => `id,name\r\n1,${text}\r\n` },
  { type: 'text/html', ending: 'html', content: (text) => `<!doctype html><p>${text}</p>\n` },
  { type: 'application/json', ending: 'json', content: (text) => `{"name":"${text}"}\n` },
  { type: 'application/xml', ending: 'xml', content: (text) => `<name>${text}</name>\n` },
  { type: 'application/pdf', ending: 'pdf', content: pdf },
  { type: 'image/png', ending: 'png', content: () => Buffer.from(PNG, 'base64') },
  { type: 'image/gif', ending: 'gif', content: () => Buffer.from(GIF, 'base64') },
  { type: 'image/jpeg', ending: 'jpg', content: () => Buffer.from(JPEG, 'base64') },
  {
    type: 'image/svg+xml',
    ending: 'svg',
    content: (text) =>
      `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="40"><text y="20">${text}</text></svg>`,
  },
];

/** A file of one of these media types. One of a format that is not known here holds a word. */
export function sampleFile(mediaTypes: readonly string[], random: Random): SampleFile {
  const [wanted = '*/*'] = mediaTypes;
  const text = word(random);
  const format = FORMATS.find(({ type }) => isAmong(type, mediaTypes));
  if (!format) return { name: text, type: wanted.replace('*', 'octet-stream'), content: text };
  return { name: `${text}.${format.ending}`, type: format.type, content: format.content(text) };
}

function pdf(text: string): string {
  const drawing = `BT /F1 24 Tf 20 40 Td (${text}) Tj ET`;
  const font = '<< /Font << /F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>';
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 200 100] /Contents 4 0 R /Resources ${font} >>`,
    `<< /Length ${drawing.length} >>\nstream\n${drawing}\nendstream`,
  ];
  let body = '%PDF-1.4\n';
  let offsets = '0000000000 65535 f \n';
  for (const [index, object] of objects.entries()) {
    offsets += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const size = objects.length + 1;
  const trailer = `trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
  return `${body}xref\n0 ${size}\n${offsets}${trailer}`;
}
