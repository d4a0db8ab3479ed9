/**
 * A kernel's bytes as a string in the source, and back. A byte is one of 88 digits, from `#` on and
 * without the backslash, after `|` if it is 88 more than that, or after `}` if it is 176 more. Unlike
 * base64 this leaves the code's repeats for gzip to find, and it costs a bundle 1 KB less than hex.
 */
import { utf8Bytes } from "../model/bytes.js";

const BASE = 88;
const ZERO = 0x23;
const BACKSLASH = 0x5c;
const BEFORE_PREFIXES = 0x7b;

export function toBinaryText(binary: Uint8Array): string {
  const digit = (unit: number) => String.fromCharCode(unit < BACKSLASH ? unit : unit + 1);
  const spell = (byte: number) =>
    ["", "|", "}"][Math.floor(byte / BASE)]! + digit(ZERO + (byte % BASE));
  return Array.from(binary, spell).join("");
}

export function fromBinaryText(text: string): Uint8Array {
  const binary = utf8Bytes(text);
  return binary.subarray(0, decodeInPlace(binary, binary.length));
}

/** Returns the new length. V8 optimizes this loop at every start, so it is kept small and free of strings. */
function decodeInPlace(bytes: Uint8Array, end: number): number {
  let length = 0;
  for (let at = 0, more = 0; at < end; at++) {
    const unit = bytes[at]!;
    if (unit <= BEFORE_PREFIXES)
      bytes[length++] = more + (unit < BACKSLASH ? unit : unit - 1) - ZERO;
    more = unit > BEFORE_PREFIXES ? BASE * (unit - BEFORE_PREFIXES) : 0;
  }
  return length;
}
