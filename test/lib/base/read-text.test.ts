import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decodeText, readText } from '../../../src/lib/base/read-text.js';
import { scratch } from '../../support/scratch.js';

const text = 'a = é\nb = 😀\n';
const utf16 = (content) => Buffer.from(`\ufeff${content}`, 'utf16le');

describe('decodeText', () => {
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16BE', utf16(text).swap16()],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ])('reads %s', (_, bytes) => {
    expect(decodeText('f', bytes).text).toBe(text);
  });

  test.each([
    ['Latin-1', Buffer.from('a\r\nb = é!', 'latin1'), /^f:2:5: error GS0002: .*0xE9/],
    ['a cut-off character', Buffer.from([0x61, 0xef, 0xbf]), /^f:1:2: error GS0002: .*0xEF/],
    ['UTF-16 with no BOM', Buffer.from('ab', 'utf16le'), /^f:1:2: error GS0002: .*NUL/],
    ['a lone surrogate', utf16('a\n\ud800b'), /^f:2:1: error GS0002: .*half/],
    ['cut-off UTF-16', utf16('ab').subarray(0, 5), /^f:1:2: error GS0002: .*middle/],
  ])('refuses %s by line', (_, bytes, message) => {
    expect(() => decodeText('f', bytes)).toThrow(message);
  });

  test('falls back to Latin-1 on request', () => {
    expect(decodeText('f', Buffer.from('é', 'latin1'), { latin1Fallback: true }).text).toBe('é');
  });
});

describe('readText', () => {
  test('says why a file cannot be read', () => {
    const folder = scratch();
    expect(() => readText(folder.path('none'))).toThrow(/GS0001: .*none: no such file/);
    expect(() => readText(folder.dir)).toThrow(/GS0001: .*it is a folder/);
  });

  test('names the size limit', () => {
    const folder = scratch({ big: '' });
    fs.truncateSync(folder.path('big'), 17 * 1024 * 1024);
    expect(() => readText(folder.path('big'))).toThrow(/GS0003: .*16 MiB/);
  });
});
