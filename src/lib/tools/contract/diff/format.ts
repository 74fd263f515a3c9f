import { counted } from '../../../base/counted.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Change, Level } from './changes.js';

export function formatChanges(changes: readonly Change[]): string {
  if (changes.length === 0) return 'Nothing has changed on the wire.\n';
  const lines = changes.map(({ level, subject, message, sides, location }) => {
    const where = sides.length > 0 ? ` (in ${sides.map((side) => `${side}s`).join(' and ')})` : '';
    return `${formatLocation(location)}: ${level}: ${subject}: ${message}${where}\n`;
  });
  const count = (level: Level): number => changes.filter((change) => change.level === level).length;
  const [breaking, warnings, safe] = [count('breaking'), count('warning'), count('safe')];
  const summary = `${breaking} breaking, ${counted(warnings, 'warning')}, ${safe} safe`;
  return `${lines.join('')}\n${summary}\n`;
}
