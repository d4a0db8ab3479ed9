/**
 * MARC-8 to UTF-8, bytes to bytes. Marks are written as they come, and their base is then moved in
 * front of them, so a mark that never gets a base simply stays where it is.
 */
import { putUtf8 } from "../../model/bytes.js";
import { SUBFIELD_DELIMITER, type Packer } from "../../model/packed.js";
import type { Charset } from "../charset.js";
import { glyphOf, MARK, putBaseFirst, REPLACEMENT } from "../glyph.js";
import { ESCAPE, INTO_G1, readEscape, SET_MASK } from "./escape.js";
import {
  ANSEL,
  ASCII,
  CONTROLS,
  DOUBLE_TILDE,
  EACC,
  eachCharacter,
  eachEaccCharacter,
  LIGATURE,
} from "./sets.js";

const AMPERSAND = 0x26;
/** A glyph flag: the byte needs more than copying. */
const SPECIAL = 1 << 27;

/** Glyphs by `set << 8 | byte`. Each set fills both halves, as it may be G0 or G1. */
let glyphTable: Int32Array | undefined;
/** Code points by EACC code. Most of it is never touched, and so takes no real memory. */
let eaccTable: Int32Array | undefined;

function buildGlyphs(): Int32Array {
  const glyphs = new Int32Array(0x80 << 8);
  const shared = new Int32Array(0xa0);
  for (let byte = 0; byte <= 0x20; byte++) shared[byte] = byte < ESCAPE ? glyphOf(byte) : 0;
  for (const byte of [0x1c, 0x20, 0x7f]) shared[byte] = glyphOf(byte);
  for (const [byte, point] of CONTROLS) shared[byte] = glyphOf(point);
  glyphs.set(shared, EACC << 8);
  // Innovative's codes start with 7F.
  glyphs[(EACC << 8) | 0x7f] = 0;
  eachCharacter((set, code, point, isMark) => {
    if (glyphs[set << 8] === 0) glyphs.set(shared, set << 8);
    const at = (set << 8) | code;
    glyphs[at] = glyphs[at | 0x80] = glyphOf(point) | (isMark ? MARK : 0);
  });
  glyphs[(ASCII << 8) | AMPERSAND]! |= SPECIAL;
  for (const code of [LIGATURE, LIGATURE + 1, DOUBLE_TILDE, DOUBLE_TILDE + 1]) {
    glyphs[(ANSEL << 8) | code]! |= SPECIAL;
    glyphs[(ANSEL << 8) | code | 0x80]! |= SPECIAL;
  }
  return glyphs;
}

function buildEacc(): Int32Array {
  const points = new Int32Array(1 << 21);
  eachEaccCharacter((code, point) => (points[code] = point));
  return points;
}

/** The code point of the EACC character at `at`, or 0. */
function eaccPoint(bytes: Uint8Array, at: number, end: number): number {
  if (at + 2 >= end) return 0;
  const first = bytes[at]!;
  const second = bytes[at + 1]!;
  const third = bytes[at + 2]!;
  if (((first ^ second) | (first ^ third)) & 0x80) return 0;
  const code = ((first & 0x7f) << 14) | ((second & 0x7f) << 7) | (third & 0x7f);
  return (eaccTable ??= buildEacc())[code]!;
}

function hexDigit(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66 ? (byte | 0x20) - 0x57 : -1;
}

/** Where an unknown EACC character ends. One that is cut short must not swallow what follows. */
function endOfBadEacc(bytes: Uint8Array, start: number, end: number): number {
  // Innovative systems spell out a code that they cannot store, as `{6924f6}`.
  if (bytes[start] === 0x7b && start + 7 < end && bytes[start + 7] === 0x7d) {
    let at = start + 1;
    while (hexDigit(bytes[at]!) >= 0) at++;
    if (at === start + 7) return at + 1;
  }
  const half = bytes[start]! & 0x80;
  let at = start;
  while (at < end && at < start + 3 && (bytes[at]! ^ half) > 0x20 && (bytes[at]! ^ half) < 0x80) {
    at++;
  }
  return Math.max(at, start + 1);
}

/** Reads `&#xXXXX;` at `start`. Gives the code point shifted left by 4 plus the length, or 0. */
function readReference(bytes: Uint8Array, start: number, end: number): number {
  if (start + 4 >= end || bytes[start + 1] !== 0x23 || (bytes[start + 2]! | 0x20) !== 0x78)
    return 0;
  const limit = Math.min(end - 1, start + 11);
  let point = 0;
  let at = start + 3;
  for (let digit; at < limit && (digit = hexDigit(bytes[at]!)) >= 0; at++) {
    point = point * 16 + digit;
  }
  if (at === start + 3 || bytes[at] !== 0x3b) return 0;
  if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return 0;
  return (point << 4) | (at + 1 - start);
}

function decode(bytes: Uint8Array, start: number, end: number, out: Packer): number {
  const glyphs = (glyphTable ??= buildGlyphs());
  out.reserve(3 * (end - start));
  const { bytes: target, view } = out;
  let to = out.length;
  let g0 = ASCII;
  let g1 = ANSEL;
  // Where the marks that wait for a base start in `target`, or -1.
  let marks = -1;
  // First halves of double marks whose second halves are still to come.
  let ligatures = 0;
  let tildes = 0;
  let lostAt = -1;

  for (let at = start; at < end;) {
    let byte = bytes[at]!;
    // Hot loops: runs of characters that need no more than copying or one look-up.
    if (marks < 0) {
      if (g0 === ASCII) {
        while ((byte - 0x20) >>> 0 < 0x60 && byte !== AMPERSAND) {
          target[to++] = byte;
          if (++at === end) break;
          byte = bytes[at]!;
        }
      } else if (g0 === EACC) {
        for (let point; byte < 0x80 && (point = eaccPoint(bytes, at, end)) !== 0;) {
          to = putUtf8(target, to, point);
          if ((at += 3) === end) break;
          byte = bytes[at]!;
        }
      } else {
        for (let glyph; byte < 0x80 && (glyph = glyphs[(g0 << 8) | byte]!) > 0 && glyph < MARK;) {
          view.setInt32(to, glyph, true);
          to += glyph >> 24;
          if (++at === end) break;
          byte = bytes[at]!;
        }
      }
      if (at === end) break;
    }

    if (byte === SUBFIELD_DELIMITER) {
      target[to++] = byte;
      if (++at < end && bytes[at]! >= 0x20 && bytes[at]! < 0x80) target[to++] = bytes[at++]!;
      g0 = ASCII;
      g1 = ANSEL;
      marks = -1;
      ligatures = tildes = 0;
      continue;
    }

    if (byte === ESCAPE) {
      const escape = readEscape(bytes, at, end);
      if ((escape & SET_MASK) === 0) {
        if (lostAt < 0) lostAt = at;
        // An escape is no base, so any marks go on waiting for theirs.
        to = putUtf8(target, to, REPLACEMENT);
      } else if (escape & INTO_G1) g1 = escape & SET_MASK;
      else g0 = escape & SET_MASK;
      at += escape >> 8;
      continue;
    }

    const set = byte < 0x80 ? g0 : g1;
    const glyph = glyphs[(set << 8) | byte]!;
    const from = to;
    let found: number;
    if (glyph & MARK) {
      at++;
      if (glyph & SPECIAL) {
        const code = byte & 0x7f;
        if (code === LIGATURE) ligatures++;
        else if (code === DOUBLE_TILDE) tildes++;
        else if (code === LIGATURE + 1 && ligatures > 0) {
          ligatures--;
          continue;
        } else if (code === DOUBLE_TILDE + 1 && tildes > 0) {
          tildes--;
          continue;
        }
      }
      if (marks < 0) marks = to;
      view.setInt32(to, glyph, true);
      to += (glyph >> 24) & 3;
      continue;
    } else if (glyph & SPECIAL && (found = readReference(bytes, at, end)) !== 0) {
      to = out.putCharacter(to, found >> 4);
      at += found & 0xf;
    } else if (glyph !== 0) {
      view.setInt32(to, glyph, true);
      to += (glyph >> 24) & 3;
      at++;
    } else if (byte < 0x20) {
      to = out.putCharacter(to, byte);
      at++;
    } else if (set === EACC && (found = eaccPoint(bytes, at, end)) !== 0) {
      to = putUtf8(target, to, found);
      at += 3;
    } else {
      if (lostAt < 0) lostAt = at;
      to = putUtf8(target, to, REPLACEMENT);
      at = set === EACC ? endOfBadEacc(bytes, at, end) : at + 1;
    }
    if (marks >= 0) {
      putBaseFirst(target, marks, from, to);
      marks = -1;
    }
  }
  out.length = to;
  return lostAt;
}

export const marc8: Charset = { name: "marc-8", decode };
