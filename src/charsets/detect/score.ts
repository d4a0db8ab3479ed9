/**
 * The one score: what the excerpt costs as text in a charset, in bits. That is the sum for its signs,
 * their pairs and triples and their case, in the alphabet that suits them best.
 */
import { utf8Sequence } from "../../model/bytes.js";
import type { Charset } from "../charset.js";
import { decodeText } from "../text.js";
import { illFormedLength, utf8 } from "../utf8.js";
import { excerpt } from "./excerpt.js";
import { alphabetOf } from "./language.js";
import { ALPHABETS } from "./model.generated.js";
import { tables } from "./model.js";
import { GAP, JUNK, MARK, QUOTE, type Sign, signOf } from "./signs.js";

/**
 * The charsets with two bytes to a character: a language, the lowest usual second byte, and then
 * each range of first bytes that holds common characters, with their cost.
 */
const WIDE: Readonly<Record<string, readonly [language: string, ...numbers: number[]]>> = {
  gbk: ["chi", 0xa1, 0xa1, 0xa3, 9, 0xb0, 0xd7, 11],
  big5: ["chi", 0x40, 0xa1, 0xa1, 9, 0xa4, 0xc6, 11],
  "euc-kr": ["kor", 0xa1, 0xa1, 0xa3, 9, 0xb0, 0xc8, 10, 0xca, 0xfd, 13],
  "euc-jp": ["jpn", 0xa1, 0xa1, 0xa1, 7, 0xa4, 0xa5, 7, 0xb0, 0xcf, 11],
  shift_jis: ["jpn", 0x40, 0x81, 0x83, 7, 0x88, 0x98, 11],
};
const RARE_WIDE = 15;

/** The cost of a sign's case, by the cases of the two signs before it and its own, in base 3. */
const CASE_COSTS = /* @__PURE__ */ Int8Array.from("001009002001009002001009070", Number);
/** A reading that falls this far behind the best so far is given up. */
const HOPELESS = 24;

/** One stray byte is this much cheaper under the label, where it is reported and no guess is made. */
const EXCUSE = 12;

let junkSign: Sign | undefined;
const totals = new Int32Array(ALPHABETS.length);
/** By position in the excerpt, the cost up to there of the last reading, and of the best. */
let trail = new Int32Array(excerpt.length);
let bestTrail = new Int32Array(excerpt.length);

/** Makes the last reading the one that others have to keep up with. */
export function keepAsBest(): void {
  [trail, bestTrail] = [bestTrail, trail];
}

function marked(base: Sign, mark: Sign): Sign {
  let sign = mark.on.get(base);
  if (!sign) mark.on.set(base, (sign = signOf(base.text + mark.text)));
  return sign;
}

/** A charset as a way to read the excerpt. */
export class Reading {
  private readonly signs = new Array<Sign | undefined>(256).fill(undefined);
  private readonly wide: (typeof WIDE)[string] | undefined;

  constructor(readonly charset: Charset) {
    this.wide = WIDE[charset.name];
  }

  private signAt(at: number): Sign {
    return this.signs[excerpt[at]!] ?? this.learn(excerpt[at]!);
  }

  private learn(byte: number): Sign {
    if (byte < 0x80 || !this.wide) {
      const { text } = decodeText(Uint8Array.of(byte), byte < 0x80 ? utf8 : this.charset);
      return (this.signs[byte] = signOf(text));
    }
    const [language, , ...ranges] = this.wide;
    let cost = RARE_WIDE;
    for (let at = 0; at < ranges.length; at += 3) {
      if (byte >= ranges[at]! && byte <= ranges[at + 1]!) cost = ranges[at + 2]!;
    }
    return (this.signs[byte] = signOf("中", [[alphabetOf(language), cost]]));
  }

  /** Adds the cost of the excerpt to `cost`. A rival that cannot keep up gets Infinity. */
  score(
    length: number,
    cost: number,
    alphabets: Int32Array,
    isLabel: boolean,
    isRival: boolean,
  ): number {
    let excuse = isLabel ? EXCUSE : 0;
    const blank = this.signAt(length);
    const junk = (junkSign ??= signOf("\ufffd"));
    const triples = tables()[1];
    let earlier = blank;
    let previous = blank;
    let cases = 0;
    let saved = 0;
    for (let each = 0; each < totals.length; each++) totals[each] = -alphabets[each]!;
    for (let at = 0; at < length;) {
      let from = at;
      let sign = this.signAt(at++);
      if (excerpt[from]! > 0x7f) {
        if (this.charset === utf8) {
          const size = utf8Sequence(excerpt, from, excerpt.length);
          at = from + (size || illFormedLength(excerpt, from, excerpt.length));
          // A value is often cut short inside a character.
          if (!size && excerpt[at]! < 0x20 && excerpt[from]! < 0xe3) cost -= EXCUSE / 2;
          cost += 3 * size;
          sign = size ? blank : junk;
        } else if (this.wide) {
          if (excerpt[at]! < this.wide[1]!) cost += excerpt[at]! < 0x40 ? JUNK : 10;
          if (excerpt[at]! >= 0x40) at++;
        } else if (sign.kind === MARK) {
          const next = this.signAt(at);
          const base = next.kind === MARK ? this.signAt(at + 1) : next;
          if (base.group < GAP) {
            sign = base === next ? marked(base, sign) : marked(marked(base, sign), next);
            at += base === next ? 1 : 2;
          }
          // A spacing accent is a mark on a blank, but then no word follows at once.
          else if (this.signAt(at + 1).group !== GAP) cost += 9;
          else if (excerpt[at] !== 0x20 && previous.group === GAP) cost += 7;
        }
        if (sign === junk) {
          cost -= excuse;
          excuse = 0;
        }
        const { savings } = sign;
        for (let entry = 0; entry < savings.length; entry += 2) {
          saved = Math.max(saved, (totals[savings[entry]!]! += savings[entry + 1]!));
        }
      }
      cases = (cases % 9) * 3 + (sign.kind % 3);
      cost += sign.costs[previous.group]! + previous.after[sign.group]! + CASE_COSTS[cases]!;
      cost += triples[earlier.sound * 49 + previous.sound * 7 + sign.sound]! - 4;
      if (previous.kind === QUOTE && earlier.group !== GAP && sign.group !== GAP) cost += 9;
      earlier = previous;
      previous = sign;
      while (from < at) trail[from++] = cost - saved;
      if (isRival && cost - saved > bestTrail[at - 1]! + HOPELESS) return Infinity;
    }
    return cost - saved;
  }
}
