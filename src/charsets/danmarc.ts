/** The charset of danMARC2: Latin-1, with `@` escapes for all else, and marks before their letter. */
import { SUBFIELD_DELIMITER } from "../model/delimiters.js";
import type { Charset } from "./charset.js";
import { codePage } from "./code-pages.js";

/** Each `@U` code, which stands for a character of ANSEL, is followed by that character. */
const ANSEL_CODES =
  "A7ʹAEʼB0ʻB7ʺD8—D9↑DA↓E0\u0309EB\ufe20EC\ufe21F7\u0326F8\u031cF9\u032eFA\ufe22FB\ufe23FC\u0308";
const ACCENTS = "^`¨¯´¸ˇ˘˚˛˝";
const MARKS = "\u0302\u0300\u0308\u0304\u0301\u0327\u030c\u0306\u030a\u0328\u030b";
const NEEDS_WORK = /[@^`¨¯´¸]/;

function unescaped(escape: string): string {
  const code = escape.slice(1);
  if (code.length === 4) return String.fromCharCode(parseInt(code, 16));
  if (code.length === 1) return code === "å" ? "ꜳ" : code === "Å" ? "Ꜳ" : code;
  const at = ANSEL_CODES.indexOf(code.slice(1).toUpperCase());
  return at < 0 ? escape : ANSEL_CODES[at + 2]!;
}

/** A spacing accent is a mark only on a letter that takes it, so `x^2` stays as it is. */
function accented(pair: string, accent: string, letter: string): string {
  const mark = MARKS[ACCENTS.indexOf(accent)]!;
  return (letter + mark).normalize().length === 1 ? mark + letter : pair;
}

/**
 * The text that one value of danMARC2 stands for, given its characters. An `@` that starts no
 * escape stays, as does the escape of half a surrogate pair.
 */
export function unescapeDanmarc(value: string): string {
  if (!NEEDS_WORK.test(value)) return value;
  return value
    .replace(/@(?:[@*¤åÅ]|[\dA-Fa-f]{4}|U[\dA-Fa-f]{2})/g, unescaped)
    .replace(/\p{Cs}/gu, (half) => `@${half.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/([\^`¨¯´¸ˇ˘˚˛˝])(\p{L})/gu, accented)
    .replace(
      /([\u0300-\u036f\ufe20-\ufe2f]+)([^]?)/gu,
      // The mark that is nearest to the letter stays nearest.
      (all, marks: string, base: string) => (base ? base + [...marks].reverse().join("") : all),
    );
}

/** Whether a byte may be more than its Latin-1 character. */
const isSpecial = (byte: number): boolean =>
  byte === 0x40 || byte === 0x5e || byte === 0x60 || (byte >= 0xa8 && byte <= 0xb8);

export const danmarc: Charset = {
  name: "danmarc",
  decode(bytes, start, end, out) {
    const latin1 = codePage("iso-8859-1");
    let done = start;
    for (let at = start, value = start; at < end; at++) {
      if (bytes[at] === SUBFIELD_DELIMITER) value = ++at + 1;
      else if (isSpecial(bytes[at]!)) {
        while (at + 1 < end && bytes[at + 1] !== SUBFIELD_DELIMITER) at++;
        latin1.decode(bytes, done, value, out);
        done = at + 1;
        out.value(unescapeDanmarc(Array.from(bytes.subarray(value, done), toCharacter).join("")));
      }
    }
    return latin1.decode(bytes, done, end, out);
  },
};

const toCharacter = (byte: number): string => String.fromCharCode(byte);
