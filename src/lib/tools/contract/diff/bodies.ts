// Compares two bodies as wholes: their shape, their media types and their size.
import { toSettings } from '../../../runtime/web/core/settings.js';
import type { Body, Rpc } from '../../idl/model.js';
import { typeName } from '../../idl/types.js';
import { breaksIf, type Report, type Side } from './changes.js';
import { compareMediaTypes } from './encodings.js';
import { isInBody, spreadBody, WHOLE_BODY, type Slot } from './slots.js';

export interface Message {
  readonly body: Body | undefined;
  readonly slots: readonly Slot[];
}

/** Reports what differs in the bodies themselves, and returns the slots that can still be compared. */
export function compareBodies(
  old: Message,
  now: Message,
  side: Side,
  report: Report,
): { old: readonly Slot[]; now: readonly Slot[] } {
  const [before, after] = [old.body, now.body];
  if (!before || !after) return { old: old.slots, now: now.slots };
  const maySpread =
    before.kind === 'json' && after.kind === 'json' && isWhole(old) !== isWhole(now);
  const [was, is] = [old, now].map((message): Message => {
    return maySpread ? { ...message, slots: spreadBody(message.slots) } : message;
  }) as [Message, Message];

  if (isWhole(was) === isWhole(is) && (!isWhole(is) || before.kind === after.kind)) {
    if (before.kind === after.kind) compareMediaTypes(before, after, side, report);
    return { old: was.slots, now: is.slots };
  }
  const message = `the body changed from ${shapeOf(was, before)} to ${shapeOf(is, after)}`;
  report('breaking', 'body-changed', message);
  const outside = ({ slots }: Message): Slot[] => slots.filter((slot) => !isInBody(slot));
  return { old: outside(was), now: outside(is) };
}

function isWhole({ slots }: Message): boolean {
  return slots.some(({ part }) => part === WHOLE_BODY);
}

function shapeOf(message: Message, { kind, type, field }: Body): string {
  if (kind === 'file') return 'a file';
  if (kind === 'text') return 'raw text';
  if (!isWhole(message)) return kind === 'json' ? 'a JSON object' : 'a form';
  return `${field?.whenAbsent === 'stay' ? 'an optional ' : ''}${typeName(type)} as JSON`;
}

/** Without `max_bytes` the router's limit holds, which is taken to be its default. */
export function compareLimits(old: Rpc, now: Rpc, report: Report): void {
  const kind = old.request?.body?.kind;
  if (old.maxBytes === now.maxBytes || !kind || !now.request?.body) return;
  const { bodyLimit, multipartLimit } = toSettings({});
  const usual = kind === 'multipart' ? multipartLimit : bodyLimit;
  const [before, after] = [old, now].map(
    ({ maxBytes }) => maxBytes ?? `the router's limit (${usual} by default)`,
  );
  const isLower = (now.maxBytes ?? usual) < (old.maxBytes ?? usual);
  report(breaksIf(isLower), 'limit-changed', `max_bytes changed from ${before} to ${after}`);
}
