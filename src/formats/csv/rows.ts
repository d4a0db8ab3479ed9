/** Splits bytes into rows of cells, by RFC 4180 with any delimiter and any line end. */
import { utf8Text } from "../../model/bytes.js";
import type { Window } from "../codec.js";
import { CR, LF, nextLine } from "../text/lines.js";
import { isGuarded } from "./cells.js";
import type { Header } from "./header.js";

const [BLANK, QUOTE] = [0x20, 0x22];

export interface Row {
  readonly start: number;
  readonly end: number;
  /** Where each cell starts and ends, with its quotes. */
  readonly bounds: readonly number[];
  /** What is wrong with the row. */
  readonly fault?: string;
}

/**
 * The row at `start`, or undefined if it has not all arrived. A faulty row is only its first line,
 * so that a stray quote does not swallow the rows after it.
 */
export function rowAt(
  input: Pick<Window, "bytes" | "final">,
  start: number,
  header: Header,
): Row | undefined {
  const { bytes, final } = input;
  const delimiter = header.delimiter.charCodeAt(0);
  const width = header.names.length;
  const bounds: number[] = [];
  const row = (last: number, fault?: string): Row | undefined => {
    const end = nextLine(input, last);
    return end < 0 ? undefined : { start, end, bounds, fault };
  };
  const endsCell = (at: number) =>
    at >= bytes.length || bytes[at] === delimiter || bytes[at] === LF || bytes[at] === CR;

  for (let at = start; ; at++) {
    if (header.isSpaced && at > start && bytes[at] === BLANK) at++;
    const from = at;
    if (bytes[at] === QUOTE) {
      do {
        at = bytes.indexOf(QUOTE, at + 1) + 1;
        if (at === 0) return final ? row(start, "a quote is never closed") : undefined;
      } while (bytes[at] === QUOTE);
      if (!endsCell(at))
        return row(start, "a quote is not closed, or one in a cell is not doubled");
    } else while (!endsCell(at)) at++;
    if (at === bytes.length && !final) return undefined;
    // Spreadsheets pad rows with empty cells.
    if (bounds.length < 2 * width) bounds.push(from, at);
    else if (at > from) return row(start, `a row has more than the header's ${width} cells`);
    if (bytes[at] === delimiter) continue;
    if (bounds.length === 2 * width) return row(at);
    return row(start, `a row has fewer than the header's ${width} cells`);
  }
}

/** A cell's text, without its quotes and its guard. */
export function cellOf(bytes: Uint8Array, { bounds }: Row, column: number): string {
  const [start = 0, end = 0] = [bounds[2 * column], bounds[2 * column + 1]];
  if (start === end) return "";
  const text =
    bytes[start] === QUOTE
      ? utf8Text(bytes, start + 1, end - 1).replaceAll('""', '"')
      : utf8Text(bytes, start, end);
  return isGuarded(text) ? text.slice(1) : text;
}

/** Whether the row holds nothing but delimiters, quotes and padding. */
export function isEmptyRow(bytes: Uint8Array, { start, end }: Row, header: Header): boolean {
  const delimiter = header.delimiter.charCodeAt(0);
  for (let at = start; at < end; at++)
    if (bytes[at]! > BLANK && bytes[at] !== delimiter && bytes[at] !== QUOTE) return false;
  return true;
}
