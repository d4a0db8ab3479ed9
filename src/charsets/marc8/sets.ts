/** The graphic sets of MARC-8. A set goes by the final byte of its escape sequence. */
import { EACC_SET, ONE_BYTE_SETS } from "./tables.generated.js";

export const EACC = 0x31;
export const HEBREW = 0x32;
export const ARABIC = 0x33;
export const EXTENDED_ARABIC = 0x34;
export const ASCII = 0x42;
export const ANSEL = 0x45;
export const CYRILLIC = 0x4e;
export const EXTENDED_CYRILLIC = 0x51;
export const GREEK = 0x53;
export const SUBSCRIPTS = 0x62;
export const GREEK_SYMBOLS = 0x67;
export const SUPERSCRIPTS = 0x70;

/** The controls that hold in every set: non-sort begin and end, joiner, non-joiner. */
export const CONTROLS: readonly (readonly [byte: number, point: number])[] = [
  [0x88, 0x98],
  [0x89, 0x9c],
  [0x8d, 0x200d],
  [0x8e, 0x200c],
];

/**
 * The ligature and the double tilde. ANSEL puts a half before each of the two letters; Unicode has
 * one mark between them. The second half's code is the first's plus one.
 */
export const LIGATURE = 0x6b;
export const DOUBLE_TILDE = 0x7a;

const RADIX = 46;
const ZERO = 0x23;

/**
 * A packed set is a list of numbers in base 46, with `#` for 0 and 46 added to every digit but a
 * number's last. An entry is 4 times the distance from the last code point, plus 2 if that is
 * downwards, plus 1 if a second number follows that counts unassigned codes to skip.
 */
function unpack(packed: string, visit: (code: number, point: number) => void): void {
  let at = 0;
  const next = (): number => {
    for (let number = 0; ;) {
      const digit = packed.charCodeAt(at++) - ZERO;
      number = number * RADIX + (digit % RADIX);
      if (digit < RADIX) return number;
    }
  };
  for (let code = 0, point = 0; at < packed.length;) {
    const entry = next();
    point += entry & 2 ? -(entry >> 2) : entry >> 2;
    code += entry & 1 ? next() + 1 : 1;
    visit(code, point);
  }
}

/** Visits every character of the one-byte sets. Codes have 7 bits. */
export function eachCharacter(
  visit: (set: number, code: number, point: number, isMark: boolean) => void,
): void {
  for (const [set, firstMark, lastMark, packed] of ONE_BYTE_SETS) {
    unpack(packed, (code, point) => visit(set, code, point, code >= firstMark && code <= lastMark));
  }
}

/**
 * Visits EACC in code order. A code is three 7-bit bytes in 21 bits. Beside the standard codes
 * there are six punctuation marks from Innovative systems, in row 20 or plane 7F.
 */
export function eachEaccCharacter(visit: (code: number, point: number) => void): void {
  unpack(EACC_SET, visit);
}
