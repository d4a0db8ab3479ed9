/**
 * Decides one record's charset. The label stands unless the bytes speak against it. Valid UTF-8 is
 * next to proof; anything else is scored in each candidate charset.
 */
import { isUtf8, utf8Sequence } from "../../model/bytes.js";
import type { Charset } from "../charset.js";
import { codePage } from "../code-pages.js";
import { iso5426 } from "../iso5426.js";
import { marc8 } from "../marc8/decode.js";
import { ESCAPE, isScript, readEscape, SET_MASK } from "../marc8/escape.js";
import { decodeText } from "../text.js";
import { illFormedLength, utf8 } from "../utf8.js";
import { readAs } from "./bibliographic.js";
import { scoreCyrillic } from "./cyrillic.js";
import { scoreWestern } from "./western.js";

interface Choice {
  readonly charset: Charset;
  readonly verdict: "declared" | "mislabelled" | "guessed";
}

/** The score of one letter that reads well. A charset with less has nothing in its favour. */
const SOME_EVIDENCE = 2;
/** The lead that overrules a label. One unusual pair of mark and letter does not give it. */
const CLEAR_LEAD = 4;
const CYRILLIC_PAGES = ["windows-1251", "cp866", "koi8-r"];

/** Whether the bytes escape to another script, and are sound MARC-8 throughout. */
function isMarc8Script(bytes: Uint8Array, start: number, end: number): boolean {
  const record = bytes.subarray(start, end);
  for (let at = record.indexOf(ESCAPE); at >= 0; at = record.indexOf(ESCAPE, at + 1)) {
    if (isScript(readEscape(record, at, record.length) & SET_MASK)) {
      return decodeText(record, marc8).lostAt < 0;
    }
  }
  return false;
}

/** Well-formed multibyte characters for each ill-formed piece. There must be such a piece. */
function utf8Odds(bytes: Uint8Array, start: number, end: number): number {
  let good = 0;
  let bad = 0;
  for (let at = start; at < end;) {
    const length = bytes[at]! < 0x80 ? 1 : utf8Sequence(bytes, at, end);
    if (length > 1) good++;
    else if (length === 0) bad++;
    at += length || illFormedLength(bytes, at, end);
  }
  return good / bad;
}

/** The charset for bytes that are not valid UTF-8. */
function weigh(bytes: Uint8Array, start: number, end: number, declared?: Charset): Charset {
  let best = declared;
  let toBeat = SOME_EVIDENCE - 1;
  if (declared && declared !== utf8) {
    const { score, oddities } = readAs(declared, bytes, start, end);
    if (oddities === 0) return declared;
    toBeat = Math.max(toBeat, score + CLEAR_LEAD - 1);
  }
  const odds = utf8Odds(bytes, start, end);
  if (odds >= (declared === utf8 ? 1 : 2)) return utf8;

  // A tie goes to the earlier candidate.
  const consider = (charset: Charset, score: number): void => {
    if (score > toBeat) [best, toBeat] = [charset, score];
  };
  if (declared !== marc8) consider(marc8, readAs(marc8, bytes, start, end).score);
  // Western text is almost never well-formed UTF-8 by accident, though Cyrillic text can be.
  if (odds < 0.25) consider(codePage("windows-1252"), scoreWestern(bytes, start, end));
  // Undeclared ISO 5426 is rare, and its letters lie where MARC-8 has marks.
  if (declared !== iso5426) consider(iso5426, readAs(iso5426, bytes, start, end).score / 2);
  for (const page of CYRILLIC_PAGES.map(codePage)) {
    consider(page, scoreCyrillic(page, bytes, start, end));
  }
  if (best) return best;
  if (odds >= 0.25) return utf8;
  return readAs(marc8, bytes, start, end).oddities === 0 ? marc8 : codePage("windows-1252");
}

function decide(bytes: Uint8Array, start: number, end: number, declared?: Charset): Charset {
  let first = start;
  while (first < end && bytes[first]! < 0x80 && bytes[first] !== ESCAPE) first++;
  // Plain ASCII is no evidence, except as the context of what follows it.
  start = Math.max(start, first - 2);
  while (first < end && bytes[first]! < 0x80) first++;
  if (first === end) {
    if (declared && declared !== utf8) return declared;
    return isMarc8Script(bytes, start, end) ? marc8 : utf8;
  }
  if (!isUtf8(bytes, first, end)) return weigh(bytes, start, end, declared);
  return declared && declared !== utf8 && isMarc8Script(bytes, start, end) ? marc8 : utf8;
}

/**
 * The charset of the record in `bytes[start..end)`, whose label says `declared`. The verdict is
 * "mislabelled" where the label confuses UTF-8 and an older MARC charset, and "guessed" where the
 * choice rests on how the text reads.
 */
export function chooseCharset(
  bytes: Uint8Array,
  start: number,
  end: number,
  declared: Charset | undefined,
): Choice {
  const charset = decide(bytes, start, end, declared);
  if (charset === declared) return { charset, verdict: "declared" };
  if (!declared) {
    const isPlain = charset === utf8 && isUtf8(bytes, start, end);
    return { charset, verdict: isPlain ? "declared" : "guessed" };
  }
  const isMixUp = charset === utf8 || (charset === marc8 && declared === utf8);
  return { charset, verdict: isMixUp ? "mislabelled" : "guessed" };
}
