/** Writes text in a code page or in ISO 5426, by turning the charset's decoder round. */
import type { Charset } from "./charset.js";
import { SingleByteCharset } from "./single-byte.js";
import { decodeText } from "./text.js";

/** A character that the charset lacks is given to `onLoss`, and written as `?`. */
export type CharsetEncoder = (text: string, onLoss: (character: string) => void) => Uint8Array;

type CodeTable = ReadonlyMap<string, readonly number[]>;

const QUESTION_MARK = 0x3f;
/** A subfield delimiter with its code, which no mark belongs to; or a character with its marks. */
const UNIT = /\x1f[ -~]|[^]\p{M}*/gu;

export function textEncoder(charset: Charset): CharsetEncoder {
  const table = codeTableOf(charset);
  const putsMarksFirst = charset instanceof SingleByteCharset && charset.bibliographic;
  const has = (text: string) => [...text].every((character) => table.has(character));
  return (text, onLoss) => {
    const bytes: number[] = [];
    for (const [unit] of text.matchAll(UNIT)) {
      // The charset may have an accented letter only whole, or only in parts.
      const form = has(unit) ? unit : [unit.normalize("NFC"), unit.normalize("NFD")].find(has);
      const characters = [...(form ?? unit.normalize("NFC"))];
      if (putsMarksFirst && !unit.startsWith("\x1f")) characters.push(characters.shift()!);
      for (const character of characters) {
        if (!table.has(character)) onLoss(character);
        bytes.push(...(table.get(character) ?? [QUESTION_MARK]));
      }
    }
    return Uint8Array.from(bytes);
  };
}

/** The first code of one or two bytes for each character. */
function codeTableOf(charset: Charset): CodeTable {
  const table = new Map<string, readonly number[]>();
  const add = (...code: number[]) => {
    const { text, lostAt } = decodeText(Uint8Array.from(code), charset);
    if (lostAt < 0 && !table.has(text)) table.set(text, code);
    return lostAt < 0;
  };
  for (let first = 0; first <= 0xff; first++) {
    if (add(first) || charset instanceof SingleByteCharset) continue;
    for (let second = 0x40; second < 0xff; second++) add(first, second);
  }
  return table;
}
