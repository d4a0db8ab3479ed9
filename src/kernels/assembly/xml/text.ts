// Trims the text that the XML kernel has written.
import { BLANK, byteAt, CR, LF, QUOTE, TAB } from "../bytes";
import { put, to, writeAt } from "../text";

/** How many bytes of white space start here. No-break spaces count, as in text taken from a web page. */
function blankAt(here: i32): i32 {
  const byte = byteAt(here);
  if (byte == BLANK || byte == LF || byte == TAB || byte == CR) return 1;
  return load<u16>(here) == 0xa0c2 ? 2 : 0;
}

function trimmedStart(start: i32): i32 {
  while (start < to && blankAt(start) > 0) start += blankAt(start);
  return min(start, to);
}

function trimmedEnd(start: i32): i32 {
  let end = to;
  while (end > start) {
    if (blankAt(end - 1) == 1) end--;
    else if (end - start > 1 && blankAt(end - 2) == 2) end -= 2;
    else break;
  }
  return end;
}

/** Keeps only a part of what was written since `from`. */
function keepOnly(from: i32, start: i32, end: i32): void {
  writeAt(from);
  while (start < end) put(byteAt(start++));
}

export function trim(from: i32): void {
  const start = trimmedStart(from);
  keepOnly(from, start, trimmedEnd(start));
}

/** oai_marc puts a fixed field between quotes. */
export function unquote(from: i32): void {
  const start = trimmedStart(from);
  const end = trimmedEnd(start);
  if (end - start > 1 && byteAt(start) == QUOTE && byteAt(end - 1) == QUOTE)
    keepOnly(from, start + 1, end - 1);
}
