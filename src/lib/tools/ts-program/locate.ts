import type { ts } from 'ts-morph';
import type { Location } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';

export function locate(node: ts.Node): Location {
  return locateIn(node.getSourceFile(), node.getStart(), node.getWidth());
}

export function locateIn(file: ts.SourceFile, start: number, length: number): Location {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const [lineText = ''] = file.text
    .slice(start - character, file.getLineEndOfPosition(start))
    .split(/[\r\n]/);
  return {
    path: displayPath(file.fileName),
    line: line + 1,
    column: character + 1,
    length,
    lineText,
  };
}
