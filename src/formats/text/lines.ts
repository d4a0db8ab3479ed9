/** Framing for formats made of lines. LF, CRLF and CR all end a line. */
import type { Found, Window } from "../codec.js";

export const LF = 0x0a;
export const CR = 0x0d;

/** Splits text into lines. CR CR LF, which a double conversion leaves behind, is one line end. */
export function splitLines(text: string): string[] {
  return text.replace(/\r\r\n/g, "\n").split(/\r\n|[\r\n]/);
}

/** Whether `text`, which is ASCII, stands at `at`. */
export function standsAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/**
 * Moves `input.start` past white space and what else files gather between records: NUL padding,
 * DOS end-of-file marks, and the byte-order marks that `cat` leaves. Returns whether anything
 * stands there to read now.
 */
export function skipFiller(input: Window): boolean {
  const { bytes } = input;
  for (;;) {
    const byte = bytes[input.start];
    if (byte === undefined) return false;
    if (byte === 0x20 || (byte >= 0x09 && byte <= CR) || byte === 0 || byte === 0x1a) input.start++;
    else if (byte !== 0xef) return true;
    else if (standsAt(bytes, input.start, "\xef\xbb\xbf")) input.start += 3;
    else return input.final || input.start + 3 <= bytes.length;
  }
}

/** The same, and past lines that open with `comment`. */
export function skipToContent(input: Window, comment: string): boolean {
  while (skipFiller(input)) {
    if (!standsAt(input.bytes, input.start, comment)) return true;
    const next = nextLine(input, input.start);
    if (next < 0) break;
    input.start = next;
  }
  return false;
}

/** Where the line after the one at `at` starts; or -1 if that has not arrived. */
export function nextLine({ bytes, final }: Pick<Window, "bytes" | "final">, at: number): number {
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  if (bytes[at] === LF) return at + 1;
  if (bytes[at + 1] === LF) return at + 2;
  if (bytes[at + 1] === CR && bytes[at + 2] === LF) return at + 3;
  if (!final && at + (bytes[at + 1] === CR ? 2 : 1) >= bytes.length) return -1;
  return Math.min(at + 1, bytes.length);
}

/** Whether the line from `start` to `end` holds only white space and padding. */
export function isBlankLine(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && bytes[start]! <= 0x20) start++;
  return start === end;
}

/**
 * Frames the line at `input.start` and those after it, up to the first for which `isBoundary`
 * holds. It is given whole lines, with their ends, and may also answer with an earlier place to end at.
 */
export function frameLines(
  input: Window,
  isBoundary: (start: number, end: number) => boolean | number,
): Found | undefined {
  for (let start = nextLine(input, input.start); start >= 0;) {
    if (start === input.bytes.length) return input.final ? { end: start } : undefined;
    const end = nextLine(input, start);
    const found = end >= 0 && isBoundary(start, end);
    if (found !== false) return { end: found === true ? start : found };
    start = end;
  }
  return undefined;
}
