// Whether a field may be absent or null, and what then stands in for it.
import { defaultOf } from '../../idl/analysis/absence.js';
import type { EnumMember, Field } from '../../idl/model.js';
import { asSafe, breaksIf, quoted, type Report } from './changes.js';

/** `demanded` says for the old field and the new one whether a request must give it. */
export function compareRequestPresence(
  old: Field,
  now: Field,
  demanded: readonly [boolean, boolean],
  report: Report,
): void {
  const [wasDemanded, isDemanded] = demanded;
  if (wasDemanded) {
    if (!isDemanded) report('safe', 'presence-changed', 'it may now be left out');
  } else if (isDemanded) {
    report('breaking', 'presence-changed', `it is now ${whyDemanded(now)}`);
  } else {
    if (now.required && !old.required && !now.isNullable && !old.isNullable) {
      report(old.writesNull ? 'breaking' : 'warning', 'presence-changed', 'null is now rejected');
    }
    if (old.zeroIsAbsent && !now.zeroIsAbsent && !zeroMemberOf(now)) {
      report('warning', 'presence-changed', '0 is now rejected, but used to mean absent');
    }
    compareFillers(old, now, report);
  }
}

/** For a field in JSON. `takesNull` says for the old field and the new one whether a server does. */
export function compareRequestNulls(
  old: Field,
  now: Field,
  takesNull: readonly [boolean, boolean],
  becameStrict: boolean,
  report: Report,
): void {
  const [took, takes] = takesNull;
  if (old.isNullable && !now.isNullable) {
    report(
      'breaking',
      'presence-changed',
      takes ? 'null now reads as absent' : 'null is now rejected',
    );
  } else if (now.isNullable && !old.isNullable) {
    // An old client writes null for a field that its caller left out, which now clears it.
    const wipes = old.writesNull && old.whenAbsent === 'stay';
    const message = wipes
      ? 'it is now nullable, so the null that old clients send for an absent field clears it'
      : 'it is now nullable';
    report(breaksIf(wipes), 'presence-changed', message);
  } else if (took && !takes && becameStrict) {
    report('breaking', 'presence-changed', 'null is now rejected, since nulls are strict');
  }
}

export function whyDemanded(field: Field): string {
  if (field.whenAbsent === 'refuse') return 'required';
  const filler = field.whenAbsent === 'default' ? 'default' : 'zero value';
  return `required, since its ${filler} breaks a rule`;
}

export function compareResponsePresence(old: Field, now: Field, report: Report): void {
  if (old.isNullable !== now.isNullable) {
    const wasNull = old.writesNull && old.whenAbsent === 'stay';
    const message = `it is ${now.isNullable ? 'now' : 'no longer'} nullable`;
    report(breaksIf(now.isNullable && !wasNull), 'presence-changed', message);
  }
  if (old.isNullable && now.writesNull && now.whenAbsent === 'stay') {
    report(
      'warning',
      'presence-changed',
      'when absent it is now null, which old clients treat as a value',
    );
  }
  const [wasThere, isThere] = [old.whenAbsent !== 'stay', now.whenAbsent !== 'stay'];
  if (wasThere && !isThere) {
    // A generated client fills in a zero value or a default, but others may count on the field.
    const isRejected = old.whenAbsent === 'refuse' || (old.required && now.writesNull);
    report(isRejected ? 'breaking' : 'warning', 'presence-changed', 'it may now be left out');
  } else if (isThere && !wasThere) {
    const message = now.whenAbsent === 'refuse' ? 'it is now required' : 'it is now always present';
    report('safe', 'presence-changed', message);
  } else if (isThere && old.whenAbsent !== 'refuse' && now.whenAbsent !== 'refuse') {
    compareFillers(old, now, asSafe(report));
  } else if (!isThere && old.writesNull !== now.writesNull && !old.isNullable) {
    const written = now.writesNull ? 'null' : 'left out';
    report('safe', 'presence-changed', `when absent it is now ${written}`);
  }
}

function compareFillers(old: Field, now: Field, report: Report): void {
  const [before, after] = [fillerText(old), fillerText(now)];
  if (before === after) return;
  const isStillFilled = now.whenAbsent !== 'stay';
  const matters = old.whenAbsent === 'default' || (old.whenAbsent === 'zero' && isStillFilled);
  report(
    matters ? 'warning' : 'safe',
    'default-changed',
    `the default changed from ${before} to ${after}`,
  );
}

function fillerText(field: Field): string {
  if (field.whenAbsent === 'stay') return 'none';
  // By name, the zero value is whichever member has the number 0 now.
  const isByName = field.type.kind === 'enum' && field.type.asString;
  const value = defaultOf(field) ?? (isByName ? zeroMemberOf(field)?.name : undefined);
  return value && !field.defaultsToEmpty ? quoted(value) : 'the zero value';
}

function zeroMemberOf({ zeroValue }: Field): EnumMember | undefined {
  return zeroValue?.kind === 'member' ? zeroValue.member : undefined;
}
