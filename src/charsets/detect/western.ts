/** How well bytes read as windows-1252, on the scale of `Reading.score`. */
import { codePage } from "../code-pages.js";
import {
  after,
  before,
  isDigit,
  isLetter,
  isLower,
  isOneLetterWord,
  isOneOf,
  isUpper,
  precedesNumber,
} from "./context.js";

const isSmall = (byte: number) => isLower(byte) || byte >= 0xdf;
const isInWord = (byte: number) => isLetter(byte) || byte >= 0xc0;

function scoreLetter(letter: string, previous: number, next: number): number {
  const small = letter.toLowerCase();
  // Three in a row are a word of another script.
  if (previous >= 0xc0 && next >= 0xc0) return -1;
  if (letter === small ? isUpper(next) : isLower(previous)) return -2;
  if (!isInWord(previous) && !isInWord(next)) return 0;
  if (letter !== small && isSmall(next) && isUpper(previous)) return 0;
  // These are rare, and FF is the commonest junk byte.
  if ("ÿýþðƒ".includes(small)) return 0;
  if ("éèäåö".includes(small) && isOneOf("aeo", previous)) return 0;
  if (small === "é") return 3;
  // The Portuguese endings ção and ções.
  if (small === "ç" && ((next | 0x20) === 0xe3 || (next | 0x20) === 0xf5)) return 6;
  // In MARC-8 most of these bytes are marks, which come before vowels. Accented vowels seldom do.
  if (isOneOf("aeiou", next)) return "çñßãõíïšž".includes(small) ? 2 : 0;
  // Before a consonant these three are MARC-8's marks, but for the Portuguese `ãs`.
  if (isLetter(next) && "çñã".includes(small) && !(small === "ã" && isOneOf("s", next))) return 0;
  return !isInWord(next) && "âêîôûçñãõ".includes(small) ? 0 : 2;
}

export function scoreWestern(bytes: Uint8Array, start: number, end: number): number {
  const { upperHalf } = codePage("windows-1252");
  let score = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at]! < 0x80) continue;
    const character = upperHalf[bytes[at]! - 0x80]!;
    const previous = before(bytes, at, start);
    const next = after(bytes, at, end);
    const insideWord = isInWord(previous) && isInWord(next);
    if (character === "\ufffd") score -= 3;
    else if ("àéèå".includes(character) && isOneLetterWord(bytes, at, start, end)) score += 2;
    else if (/[\p{Lu}\xdf-\xf6\xf8-\xff\u0153\u0161\u017e]/u.test(character))
      score += scoreLetter(character, previous, next);
    else if (character === "’") score += isInWord(previous) ? 2 : 0;
    else if ("–—".includes(character)) score += isLetter(previous) === isLetter(next) ? 1 : 0;
    else if (insideWord) score -= 2;
    else if ("©£€§".includes(character)) score += precedesNumber(bytes, at, end) ? 3 : 0;
    else if ("°ºª½¼¾".includes(character)) score += isDigit(previous) ? 2 : 0;
    else if ("“”‘„«»¿¡…".includes(character)) score += 1;
  }
  return score;
}
