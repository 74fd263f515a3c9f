// The annotations that make a field a response header or a whole body, or give it a style.
import { didYouMean } from '../../../base/suggest.js';
import type { Field, Style, Type } from '../model.js';
import { leafOf } from '../types.js';
import type { Annotations } from './annotations.js';
import { isPlainText } from './encodings.js';
import { BINDINGS, HTTP_TOKEN } from './field-names.js';
import { checkMediaTypes, isJsonType } from './media-types.js';

export const PLACE_ANNOTATIONS = ['response_header', 'body', 'media', 'style', 'extra'];

export const STYLES: Style[] = ['comma', 'space', 'pipe', 'brackets'];
const TRANSPORT_HEADERS = /^(connection|keep-alive|trailer|transfer-encoding|upgrade)$/i;

type Places = Pick<Field, 'responseHeader' | 'isBody' | 'mediaTypes' | 'style' | 'isExtra'>;

export const NO_PLACES: Places = {
  responseHeader: undefined,
  isBody: false,
  mediaTypes: [],
  style: undefined,
  isExtra: false,
};

export function checkPlaces(
  annotations: Annotations,
  name: string,
  type: Type | undefined,
): Places {
  if (!type || !PLACE_ANNOTATIONS.some((each) => annotations.node(each))) return NO_PLACES;
  const responseHeader = checkResponseHeader(annotations, name, type);
  const isBody = checkBody(annotations, responseHeader !== undefined);
  const mediaTypes = checkMedia(annotations, type, isBody);
  const style = checkStyle(annotations, type);
  return {
    responseHeader,
    isBody,
    mediaTypes,
    style,
    isExtra: checkExtra(annotations, type, isBody),
  };
}

function checkExtra(annotations: Annotations, type: Type, isBody: boolean): boolean {
  const value = String(annotations.value('extra') ?? false);
  if (value === 'false') return false;
  const isBound = isBody || BINDINGS.some((binding) => annotations.node(binding));
  const isMap = type.kind === 'map' && type.key === 'string';
  if (value === 'true' && isMap && !isBound) return true;
  annotations.ignore(
    'extra',
    'it applies only to a map<string, T> with no path, query, header, cookie or body annotation',
  );
  return false;
}

function checkResponseHeader(
  annotations: Annotations,
  field: string,
  type: Type,
): string | undefined {
  const key = 'response_header';
  const name = annotations.value(key) === true ? field : annotations.text(key)?.trim();
  if (name === undefined) return undefined;
  if (!HTTP_TOKEN.test(name)) {
    return annotations.ignore(key, `'${name}' is not a valid header name`);
  }
  if (TRANSPORT_HEADERS.test(name)) {
    return annotations.ignore(key, `the HTTP server sets ${name} itself`);
  }
  if (isPlainText(type.kind === 'list' ? type.item : type)) return name;
  return annotations.ignore(key, 'a header holds only a scalar, an enum or a list of those');
}

function checkBody(annotations: Annotations, isHeader: boolean): boolean {
  const value = String(annotations.value('body') ?? false);
  if (value === 'false') return false;
  const isBound = isHeader || BINDINGS.some((binding) => annotations.node(binding));
  if (value !== 'true') annotations.ignore('body', 'it takes no value');
  else if (isBound) annotations.ignore('body', 'another annotation says where the field is sent');
  return value === 'true' && !isBound;
}

function checkMedia(annotations: Annotations, type: Type, isBody: boolean): string[] {
  const mediaTypes = checkMediaTypes(annotations);
  const isRaw = leafOf(type).kind === 'file' || (isBody && type.kind === 'string');
  if (mediaTypes.length === 0 || isRaw || (isBody && mediaTypes.every(isJsonType))) {
    return mediaTypes;
  }
  annotations.ignore('media', 'it applies only to a file, or to a string that is the whole body');
  return [];
}

function checkStyle(annotations: Annotations, type: Type): Style | undefined {
  const text = annotations.text('style');
  if (text === undefined) return undefined;
  const style = STYLES.find((each) => each === text);
  if (!style) {
    const reason = `it must be one of ${STYLES.join(', ')}`;
    return annotations.ignore('style', reason, didYouMean(text, STYLES));
  }
  if (type.kind === 'list' && isPlainText(type.item)) return style;
  if (style !== 'brackets') {
    return annotations.ignore('style', 'this style applies only to a list of scalars or enums');
  }
  if (type.kind === 'map' || type.kind === 'struct') return style;
  return annotations.ignore(
    'style',
    'this style applies only to a struct, a map, or a list of scalars or enums',
  );
}
