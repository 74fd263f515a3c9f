import type { Annotations } from './annotations.js';

const MEDIA_TYPE = /^(\*\/\*|[\w.+-]+\/(\*|[\w!#$&^.+-]+))$/;

export const JSON_TYPE = 'application/json';

export function isJsonType(mediaType: string): boolean {
  return /^application\/(.+\+)?json$/.test(mediaType);
}

/** The types that the annotation `media` lists, without their parameters. */
export function checkMediaTypes(annotations: Annotations): string[] {
  const listed = annotations.text('media')?.split(',') ?? [];
  const types = listed.map((type) => type.replace(/;.*/, '').trim().toLowerCase());
  if (types.every((type) => MEDIA_TYPE.test(type))) return [...new Set(types)];
  annotations.ignore('media', 'it must list media types', 'write media="image/png, image/*"');
  return [];
}
