import * as sets from "./sets.js";

export const ESCAPE = 0x1b;

/** In what `readEscape` returns: the set, or 0 for one that MARC-8 does not have. */
export const SET_MASK = 0x7f;
/** In what `readEscape` returns: the set goes into G1 and not G0. */
export const INTO_G1 = 0x80;

/** Whether a set is for another script than Latin. */
export function isScript(set: number): boolean {
  return (
    (set >= sets.EACC && set <= sets.EXTENDED_ARABIC) ||
    set === sets.CYRILLIC ||
    set === sets.EXTENDED_CYRILLIC ||
    set === sets.GREEK
  );
}

function isTechnique1(set: number): boolean {
  return set === sets.SUBSCRIPTS || set === sets.SUPERSCRIPTS || set === sets.GREEK_SYMBOLS;
}

/**
 * Reads the escape sequence at `start`. Gives its length shifted left by 8, with the set and
 * `INTO_G1` below. An unknown sequence is taken whole only if it has the shape of a designation:
 * after a stray ESC comes ordinary text.
 */
export function readEscape(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  let byte = at < end ? bytes[at]! : 0;
  if (byte === 0x73) return (2 << 8) | sets.ASCII;
  if (isTechnique1(byte)) return (2 << 8) | byte;

  const isMultiByte = byte === 0x24;
  if (isMultiByte) byte = ++at < end ? bytes[at]! : 0;
  const half = byte === 0x29 || byte === 0x2d ? INTO_G1 : 0;
  const isPunctuation = !isMultiByte && (byte === 0x2c || byte === 0x2d);
  if (half !== 0 || byte === 0x28 || byte === 0x2c) byte = ++at < end ? bytes[at]! : 0;
  else if (!isMultiByte) return 1 << 8;

  const extra = byte > 0x20 && byte < 0x30 ? byte : 0;
  const final = extra === 0 ? byte : at + 1 < end ? bytes[at + 1]! : 0;
  if (final < 0x30 || final > 0x7e) return (isPunctuation ? 1 : at - start) << 8;

  const length = at - start + (extra === 0 ? 1 : 2);
  let isKnown: boolean;
  if (extra !== 0) isKnown = extra === 0x21 && final === sets.ANSEL && !isMultiByte;
  else if (isMultiByte) isKnown = final === sets.EACC;
  else {
    isKnown =
      final === sets.ASCII || final === sets.ANSEL || isScript(final) || isTechnique1(final);
  }
  if (isKnown) return (length << 8) | half | final;
  return (isPunctuation ? 1 : length) << 8;
}
