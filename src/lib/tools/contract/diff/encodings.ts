// Compares how a value is written: a list's separator, and the media types of a body or a part.
import { isAmong } from '../../../wire/refusal.js';
import type { Body, Parameter, TextEncoding } from '../../idl/model.js';
import { breaksIf, quoted, type Level, type Report, type Side } from './changes.js';

const ANY_MEDIA = ['*/*'];

export function compareEncodings(old: Parameter, now: Parameter, side: Side, report: Report): void {
  if (now.encoding.format === 'file') {
    compareMediaTypes(mediaOfPart(old), mediaOfPart(now), side, report);
  }
  const [before, after] = [styleOf(old.encoding), styleOf(now.encoding)];
  if (before === after) return;
  const level = side === 'request' ? levelOfStyle(old.encoding, now.encoding) : 'breaking';
  report(level, 'style-changed', `the style changed from ${before} to ${after}`);
}

function styleOf({ separator, hasBrackets, isList }: TextEncoding): string {
  if (separator) return `joined by ${quoted(separator)}`;
  if (hasBrackets) return 'brackets';
  return isList ? 'repeated' : 'JSON text';
}

/** A server reads repeated keys and brackets whatever the style, but splits only at its separator. */
function levelOfStyle(old: TextEncoding, now: TextEncoding): Level {
  if (old.separator || !now.separator) return breaksIf(old.separator !== undefined);
  // An item that holds the separator is now two.
  return now.format === 'string' ? 'warning' : 'safe';
}

type Media = Pick<Body, 'kind' | 'mediaTypes'>;

function mediaOfPart({ mediaTypes }: Parameter): Media {
  return { kind: 'file', mediaTypes: mediaTypes.length > 0 ? mediaTypes : ANY_MEDIA };
}

export function compareMediaTypes(old: Media, now: Media, side: Side, report: Report): void {
  const lost = old.mediaTypes.filter((type) => !isAmong(type, now.mediaTypes));
  const gained = now.mediaTypes.filter((type) => !isAmong(type, old.mediaTypes));
  if (lost.length === 0 && gained.length === 0) return;
  const message = `the media type changed from ${old.mediaTypes.join(', ')} to ${now.mediaTypes.join(', ')}`;
  const isRaw = now.kind !== 'json';
  if (side === 'request') {
    return report(breaksIf(isRaw && lost.length > 0), 'media-changed', message);
  }
  const isAllNew = gained.length === now.mediaTypes.length && lost.length === old.mediaTypes.length;
  const level = gained.length > 0 ? 'warning' : 'safe';
  report(isRaw && isAllNew ? 'breaking' : level, 'media-changed', message);
}
