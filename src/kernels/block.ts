/** Reads the entries that scanners make, as shared/block.ts describes them. Each function takes an entry's address. */
import { utf8Text } from "../model/bytes.js";
import { createLayout, type Packed } from "../model/packed/layout.js";
import { copyPacked } from "../model/packed/slab.js";
import { bytes, numberAt, numbers, view } from "./runtime.js";
import {
  DATA_START,
  ESCAPED_DELIMITERS,
  FIELDS_END,
  FIELDS_START,
  FLAGS,
  LEADER,
  LINES_AT_END,
  LINES_AT_START,
  NO_FIELD,
  NO_LEADER,
  REPAIR_SIZE,
  REPAIRS_END,
  REPAIRS_START,
} from "./shared/block.js";

/** Something that a scanner has mended, or leaves to its caller. Each scanner says what its texts are. */
export interface Repair<Kind> {
  readonly kind: Kind;
  /** The field's number, if the repair is in one. */
  readonly field: number | undefined;
  readonly text: string;
  readonly detail: string;
}

export function flagsOf(entry: number): number {
  return numberAt(entry + FLAGS);
}

export function addFlag(entry: number, flag: number): void {
  numbers[(entry + FLAGS) >> 2]! |= flag;
}

/** How many line ends the record's text holds. */
export function linesOf(entry: number): number {
  return numberAt(entry + LINES_AT_END) - numberAt(entry + LINES_AT_START);
}

export function leaderOf(entry: number): string {
  const b = bytes;
  const at = entry + LEADER;
  // One call makes a flat string; a loop or a spread is several times slower.
  // prettier-ignore
  return String.fromCharCode(
    b[at]!, b[at + 1]!, b[at + 2]!, b[at + 3]!, b[at + 4]!, b[at + 5]!, b[at + 6]!, b[at + 7]!,
    b[at + 8]!, b[at + 9]!, b[at + 10]!, b[at + 11]!, b[at + 12]!, b[at + 13]!, b[at + 14]!, b[at + 15]!,
    b[at + 16]!, b[at + 17]!, b[at + 18]!, b[at + 19]!, b[at + 20]!, b[at + 21]!, b[at + 22]!, b[at + 23]!,
  );
}

export function leaderIfAny(entry: number): string | undefined {
  return flagsOf(entry) & NO_LEADER ? undefined : leaderOf(entry);
}

/** The record's fields where they lie, which the next scan overwrites. */
export function fieldsInPlace(entry: number): Packed {
  const first = numberAt(entry + FIELDS_START) >> 2;
  const end = numberAt(entry + FIELDS_END) >> 2;
  const size = end === first ? 0 : numbers[end - 1]!;
  const isEscaped = (flagsOf(entry) & ESCAPED_DELIMITERS) !== 0;
  const start = numberAt(entry + DATA_START);
  return createLayout(bytes, view, start, numbers, first, (end - first) >> 1, size, isEscaped);
}

export function copyFieldsOf(entry: number): Packed {
  return copyPacked(fieldsInPlace(entry));
}

/** `kinds` names each of the scanner's kinds by its number. */
export function repairsOf<Kind>(entry: number, kinds: readonly Kind[]): Repair<Kind>[] {
  const repairs: Repair<Kind>[] = [];
  const end = numberAt(entry + REPAIRS_END);
  for (let at = numberAt(entry + REPAIRS_START); at < end; at += REPAIR_SIZE) {
    const head = numberAt(at);
    repairs.push({
      kind: kinds[head & (NO_FIELD - 1)]!,
      field: head & NO_FIELD ? undefined : head >> 8,
      text: textBetween(at + 4),
      detail: textBetween(at + 8),
    });
  }
  return repairs;
}

/** The text between the two addresses that stand at `at`. */
function textBetween(at: number): string {
  const start = numberAt(at);
  const end = numberAt(at + 4);
  return start === end ? "" : utf8Text(bytes, start, end);
}
