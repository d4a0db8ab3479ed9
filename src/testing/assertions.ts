/** Checks that throw, for `node:test` and any other runner. */
import type { Format } from "../formats/format.js";
import { type FormatName, formats as table } from "../hub/full.js";
import { formatNamed } from "../hub/table.js";
import { isList } from "../model/field.js";
import { compareLists } from "./compare.js";
import type { DiffOptions } from "../steps/diff/diff.js";
import { type MarcInput, recordsOf } from "./input.js";
import { roundTripFault } from "./trip.js";

/** Why `actual` is not `expected`, or undefined if it is. */
export function inequality(
  actual: unknown,
  expected: unknown,
  options?: DiffOptions,
): string | undefined {
  const diff = compareLists(recordsOf(expected), recordsOf(actual), options);
  return diff && `MARC records differ (- expected, + actual)\n\n${diff}`;
}

/** Throws with a diff unless both sides hold the same records in the same order. */
export function assertRecordsEqual(
  actual: MarcInput,
  expected: MarcInput,
  options?: DiffOptions,
): void {
  const message = inequality(actual, expected, options);
  if (message) throw new Error(message);
}

/** Throws with a diff for each format that changes the records. Default: every lossless format. */
export function assertRoundTrip(
  records: MarcInput,
  formats?: FormatName | Format | readonly (FormatName | Format)[],
  options?: DiffOptions,
): void {
  const list = recordsOf(records);
  formats ??= Object.values<Format>(table).filter(({ lossless }) => lossless);
  const faults = (isList(formats) ? formats : [formats]).flatMap((entry) => {
    const format = typeof entry === "object" ? entry : formatNamed(table, entry);
    const fault = roundTripFault(format, list, options);
    return fault
      ? [`The round trip through ${format.name} fails (- before, + after)\n\n${fault}`]
      : [];
  });
  if (faults.length > 0) throw new Error(faults.join("\n\n"));
}
