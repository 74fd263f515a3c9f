import { convertAt } from './conversion.js';
import { issuesBySlice, type PlacedIssue } from './slices.js';
import { pathOf, type StandardSchema } from './standard-schema.js';

/** One for each level of lists, and one for each 100 values, where generated schemas stop. */
const MAX_ROUNDS = 16;
/** With more mistakes than this in one slice, the whole value is not tried. */
const MAX_SLICE_ISSUES = 200;

/** How a part of a request holds its values. */
export type InputKind =
  /** Whatever a registered parser returned. It may be circular, so it is not walked. */
  | 'opaque'
  | 'json'
  | 'text'
  /** Text, where a blank stands for an input that was not filled in. */
  | 'form';

export type Verdict =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly PlacedIssue[] };

/** Validates `value`, and converts its texts, in place, to what the schema turns out to want of them. */
export async function validate(
  schema: StandardSchema,
  value: unknown,
  kind: InputKind,
): Promise<Verdict> {
  const standard = schema['~standard'];
  const box = { value };
  let roundsLeft = kind === 'text' || kind === 'form' ? MAX_ROUNDS : 1;

  /** Returns the issues that no conversion has answered. */
  async function convert(issues: PlacedIssue[]): Promise<PlacedIssue[]> {
    if (roundsLeft === 1) return issues;
    const remaining: PlacedIssue[] = [];
    for (const placed of issues) {
      const path = ['value', ...placed.path];
      const options = { vendor: standard.vendor, dropsBlanks: kind === 'form' };
      if (!(await convertAt(box, path, placed.issue, options))) remaining.push(placed);
    }
    return remaining;
  }

  for (; ; roundsLeft--) {
    let isChanged = false;
    if (kind !== 'opaque') {
      for await (const issues of issuesBySlice(schema, box.value)) {
        const remaining = await convert(issues);
        if (remaining.length > MAX_SLICE_ISSUES) return { issues: remaining };
        isChanged ||= remaining.length < issues.length;
      }
    }
    if (isChanged) continue;
    const result = await standard.validate(box.value);
    if (!result.issues) return result;
    const issues = result.issues.map((issue) => ({ issue, path: pathOf(issue) }));
    if ((await convert(issues)).length === issues.length) return { issues };
  }
}
