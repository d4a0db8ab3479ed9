/** How well bytes read as a Cyrillic code page, on about the scale of `Reading.score`. */
import type { SingleByteCharset } from "../single-byte.js";
import { after, before, isLetter } from "./context.js";

/** The code pages hold the same letters at different bytes, so frequency tells them apart. */
const LETTERS_BY_WEIGHT = ["фщъэцшюж", "ыьгзбчйхёєї", "кмдпуяі", "нтсрвл", "оеаи"];
/** Fewer letters than this, standing in words, can be an accident. */
const FEWEST_LETTERS = 4;
/** Russian averages about 2.7 a letter, and letters picked at random about 1.7. */
const LOWEST_AVERAGE = 1.9;

interface Letter {
  readonly weight: number;
  readonly isCapital: boolean;
}

const lettersByPage = new Map<SingleByteCharset, readonly (Letter | undefined)[]>();

function lettersOf(page: SingleByteCharset): readonly (Letter | undefined)[] {
  let letters = lettersByPage.get(page);
  if (!letters) {
    letters = Array.from({ length: 256 }, (_, byte) => {
      const character = page.upperHalf.charAt(byte - 0x80);
      if (!/\p{Script=Cyrillic}/u.test(character)) return undefined;
      const small = character.toLowerCase();
      const weight = LETTERS_BY_WEIGHT.findIndex((group) => group.includes(small));
      return { weight: Math.max(weight, 0), isCapital: small !== character };
    });
    lettersByPage.set(page, letters);
  }
  return letters;
}

/** 0 unless the bytes look like words. */
export function scoreCyrillic(
  page: SingleByteCharset,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const letters = lettersOf(page);
  let score = 0;
  let judged = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at]! < 0x80) continue;
    const letter = letters[bytes[at]!];
    const previous = before(bytes, at, start);
    const next = after(bytes, at, end);
    if (!letter) {
      if ("«»№–—“”„…©’\u00a0".includes(page.upperHalf[bytes[at]! - 0x80]!)) continue;
      score -= 2;
    } else if (isLetter(previous) || isLetter(next)) score -= 2;
    // An initial says nothing.
    else if (previous < 0x80 && next < 0x80) continue;
    else if (!letter.isCapital || !letters[previous]) score += letter.weight;
    else score += letters[previous].isCapital ? letter.weight - 0.25 : -3;
    judged++;
  }
  return judged >= FEWEST_LETTERS && score >= LOWEST_AVERAGE * judged ? score : 0;
}
