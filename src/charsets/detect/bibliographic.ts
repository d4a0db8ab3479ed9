/** How well bytes read as MARC-8 or ISO 5426, the sets that put a mark before its letter. */
import type { Charset } from "../charset.js";
import { ESCAPE, isScript, readEscape, SET_MASK } from "../marc8/escape.js";
import { decodeText } from "../text.js";
import {
  after,
  before,
  isDigit,
  isLetter,
  isLower,
  isOneLetterWord,
  isOneOf,
  precedesNumber,
} from "./context.js";

export interface Reading {
  /** Up to 3 for each byte that reads well, and down to -3 for each that does not. */
  readonly score: number;
  /** How many bytes read as something that cataloguers do not write. */
  readonly oddities: number;
}

/** The letters on which a mark is common, and those on which it is rare. Others go anywhere. */
const BASES: Readonly<Record<string, readonly [common: string, rare: string]>> = {
  "\u0300": ["aeiou", "nrwy"],
  "\u0301": ["aceinosuyz", "gjklmprw"],
  "\u0302": ["aeiou", "cghjswyz"],
  "\u0303": ["ano", "egilmuy"],
  "\u0304": ["aeiou", "glmnry"],
  "\u0306": ["aegiou", "hy"],
  "\u0307": ["eimnz", "bcdfghkoprstuy"],
  "\u0308": ["aeiou", "hnstwyz"],
  "\u0309": ["aeiou", "y"],
  "\u030a": ["au", "elorwy"],
  "\u030b": ["ou", ""],
  "\u030c": ["cersz", "adghijklnotu"],
  "\u0310": ["mn", "aeilouy"],
  "\u0315": ["", "adeghiklopstu"],
  "\u0323": ["adehimnorstuz", "bcgjklvwy"],
  "\u0324": ["", "adhlorstuz"],
  "\u0325": ["lr", "mn"],
  "\u0327": ["cst", "deghklnrz"],
  "\u0328": ["aeiu", "o"],
  "\u031c": ["o", "aeu"],
  "\u032e": ["h", ""],
  "\u0332": ["", "abcdeghiklmnoprstuz"],
  "\u0360": ["n", "t"],
};

/**
 * Sound pairs that are also common Latin-1 (`ña`, `ço`, `ér`), by their MARC-8 bytes, with the
 * letters after which Latin-1 is far likelier than Polish, romanized Mongolian or Czech.
 */
const UNLIKELY_AFTER = new Map([
  [0xf161, "aeou"],
  [0xf165, "aeou"],
  [0xf16f, "aeiou"],
  [0xe76f, "aeinoru"],
  [0xe775, "aeinoru"],
  [0xe972, "cfglns"],
]);

const enum Kind {
  Unassigned,
  Mark,
  Capital,
  Letter,
  /** Says nothing wherever it stands. */
  Neutral,
  BeforeNumber,
  Degree,
  Flat,
  Symbol,
}

interface Traits {
  readonly kind: Kind;
  /** For a mark: a bit for each letter, from a. */
  readonly common: number;
  readonly rare: number;
}

const bitOf = (letter: number): number => 1 << ((letter | 0x20) - 0x61);
const letterBits = (letters: string): number =>
  [...letters].reduce((bits, letter) => bits | bitOf(letter.charCodeAt(0)), 0);

function kindOf(character: string): Kind {
  if (character === "\ufffd") return Kind.Unassigned;
  if (/\p{M}/u.test(character)) return Kind.Mark;
  if ("©℗£€".includes(character)) return Kind.BeforeNumber;
  if (character === "°") return Kind.Degree;
  if (character === "♭") return Kind.Flat;
  if ("ℓ¿¡".includes(character) || /\p{S}/u.test(character)) return Kind.Symbol;
  if (/\p{Lu}/u.test(character)) return Kind.Capital;
  return /\p{L}/u.test(character) ? Kind.Letter : Kind.Neutral;
}

const traitsByCharset = new Map<Charset, readonly Traits[]>();

function traitsOf(charset: Charset): readonly Traits[] {
  let traits = traitsByCharset.get(charset);
  if (!traits) {
    traits = Array.from({ length: 128 }, (_, index) => {
      const character = decodeText(Uint8Array.of(0x80 + index), charset).text;
      const bases = BASES[character];
      const [common, rare] = bases ? bases.map(letterBits) : [0, -1];
      return { kind: kindOf(character), common: common!, rare: rare! };
    });
    traitsByCharset.set(charset, traits);
  }
  return traits;
}

/** Whether a mark is one half of a ligature or a double tilde, with the other on the next or last letter. */
function isHalfOfPair(bytes: Uint8Array, at: number, end: number): boolean {
  const byte = bytes[at]!;
  if (byte === 0xeb || byte === 0xfa) return after(bytes, at + 1, end) === byte + 1;
  return (byte === 0xec || byte === 0xfb) && bytes[at - 2] === byte - 1;
}

function scoreMark(
  traits: readonly Traits[],
  bytes: Uint8Array,
  at: number,
  start: number,
  end: number,
): number {
  const { common, rare } = traits[bytes[at]! - 0x80]!;
  const previous = before(bytes, at, start);
  let base = after(bytes, at, end);
  // No language stacks more than three marks, and few stack three.
  for (let stacked = 1; base >= 0x80; base = after(bytes, at + stacked++, end)) {
    const { kind } = traits[base - 0x80]!;
    if (kind === Kind.Letter || kind === Kind.Capital) return 2;
    if (kind !== Kind.Mark || stacked === 3) return -3;
  }
  if (isLetter(base)) {
    if (isHalfOfPair(bytes, at, end)) return 3;
    const followsItsTwin = bytes[at - 2] === bytes[at];
    const strangers = UNLIKELY_AFTER.get((bytes[at]! << 8) | base);
    if (strangers && isOneOf(strangers, previous) && !followsItsTwin) return -2;
    if (common & bitOf(base)) return 3;
    const isRare = (rare & bitOf(base)) !== 0;
    // Between two consonants, the byte is more likely a vowel of some code page.
    const inCluster =
      isLetter(previous) && !isOneOf("aeiouy", previous) && !isOneOf("aehiouy", base);
    // Many Slovak words end in `sť`.
    const isEnding = bytes[at] === 0xe9 && !isLetter(after(bytes, at + 1, end));
    if (isRare && (!inCluster || isEnding)) return 1;
    // Cataloguers do put a mark after its letter by mistake, and underline two letters in a row.
    const isExcused =
      !isLetter(previous) || (isRare ? followsItsTwin : (common & bitOf(previous)) !== 0);
    return isExcused ? -1 : -2;
  }
  if (base === ESCAPE || (base === 0x26 && after(bytes, at + 1, end) === 0x23)) return 0;
  if (isLetter(previous) || previous >= 0x80) return -3;
  // Away from a word, a mark on a blank is how a spacing diacritic is written. Between two words,
  // E0 and E8 are more likely Latin-1's `à` and `è`.
  if (isOneLetterWord(bytes, at, start, end))
    return bytes[at] === 0xe0 || bytes[at] === 0xe8 ? -2 : -1;
  return base === 0x20 ? 0 : -1;
}

function scoreSpacing(
  kind: Kind,
  bytes: Uint8Array,
  at: number,
  start: number,
  end: number,
): number {
  const previous = before(bytes, at, start);
  const next = after(bytes, at, end);
  switch (kind) {
    case Kind.Unassigned:
      return -3;
    case Kind.Neutral:
      return 0;
    case Kind.Capital:
      if (isLower(previous) || isDigit(next)) return -2;
      return isLetter(previous) ? 1 : isLetter(next) ? 2 : 0;
    case Kind.Letter:
      return isLetter(previous) || isLetter(next) ? 2 : 0;
    case Kind.BeforeNumber:
      if (precedesNumber(bytes, at, end)) return 3;
      break;
    case Kind.Degree:
      if (isDigit(previous)) return 3;
      break;
    case Kind.Flat:
      // Its byte is the copyright sign of Latin-1.
      if (!isLetter(previous) && precedesNumber(bytes, at, end)) return -2;
  }
  return isLetter(previous) && isLower(next) ? -2 : 0;
}

/** Judges the bytes above 7F. An escape to another script settles the matter: Infinity. */
export function readAs(charset: Charset, bytes: Uint8Array, start: number, end: number): Reading {
  const traits = traitsOf(charset);
  let score = 0;
  let oddities = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (byte < 0x80) {
      if (byte === ESCAPE && isScript(readEscape(bytes, at, end) & SET_MASK)) {
        return { score: Infinity, oddities: 0 };
      }
      continue;
    }
    const { kind } = traits[byte - 0x80]!;
    const points =
      kind === Kind.Mark
        ? scoreMark(traits, bytes, at, start, end)
        : scoreSpacing(kind, bytes, at, start, end);
    score += points;
    if (points < 0) oddities++;
  }
  return { score, oddities };
}
