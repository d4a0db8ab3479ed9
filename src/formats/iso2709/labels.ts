/** Where a record names its charset: leader/09 in MARC 21, and 100 $a in UNIMARC. */
import { type Charset, danmarc, findCharset, iso5426, marc8, utf8 } from "../../charsets/index.js";
import { byteText } from "../../model/bytes.js";
import { fieldStart, type Packed } from "../../model/packed.js";
import {
  charsetsAt,
  firstField,
  type Flavour,
  flavourOfPacked,
  subfieldIn,
} from "../../model/signs.js";

/** UNIMARC's codes for the G1 set, with those that CNMARC and RUSMARC add. */
const NATIONAL_SETS: Readonly<Record<string, string>> = {
  10: "gbk",
  20: "gbk",
  21: "gbk",
  79: "ibm866",
  89: "windows-1251",
  99: "koi8-r",
};

export interface Label {
  readonly flavour: Flavour;
  /** Undefined if the record names nothing that we can read. */
  readonly charset: Charset | undefined;
  /** Whether it names a set other than ASCII for bytes below 80, such as basic Cyrillic. */
  readonly replacesAscii?: boolean;
}

const nationalSets: Record<string, Charset | undefined> = {};

const UNICODE: Label = { flavour: "marc21", charset: utf8 };
const MARC_8: Label = { flavour: "marc21", charset: marc8 };

export function labelOf(leader: string, packed: Packed): Label {
  const flavour = flavourOfPacked(leader, packed);
  if (flavour === "marc21") return leader.charCodeAt(9) === 0x61 ? UNICODE : MARC_8;
  // Old danMARC files have a code of their own in leader/09, and three indicators.
  if (flavour === "danmarc")
    return { flavour, charset: leader.startsWith("a22", 9) ? utf8 : danmarc };
  const at = charsetsAt(leader, packed);
  const sets = at < 0 ? "" : byteText(packed.bytes, at, at + 4);
  return { flavour, charset: unimarcCharset(sets), replacesAscii: /^(0[24-9]|11)/.test(sets) };
}

function unimarcCharset(sets: string): Charset | undefined {
  if (sets.startsWith("50")) return utf8;
  if (/^(01|03)(03|[ #|^-]{2})/.test(sets)) return iso5426;
  const national = NATIONAL_SETS[sets.startsWith("01") ? sets.slice(2) : sets.slice(0, 2)];
  return national === undefined ? undefined : (nationalSets[national] ??= findCharset(national));
}

/** The code of the record's language, which helps to tell its charset. */
export function languageOf(packed: Packed, flavour: Flavour): string | undefined {
  const code = (at: number | undefined) => {
    const text = at === undefined ? "" : byteText(packed.bytes, at, at + 3);
    return /^(?!und|mul|zxx)[a-z]{3}$/.test(text) ? text : undefined;
  };
  const inSubfield = (tag: string, name: string) =>
    code(subfieldIn(packed, firstField(packed, tag), name)?.start);
  if (flavour === "unimarc") return inSubfield("101", "a");
  if (flavour === "danmarc") return inSubfield("008", "l");
  const fixed = firstField(packed, "008");
  const at = fixed < 0 ? Infinity : fieldStart(packed, fixed) + 35;
  return (at + 3 < fieldStart(packed, fixed + 1) ? code(at) : undefined) ?? inSubfield("041", "a");
}

/** The leader of a record whose text is now Unicode. In UNIMARC, position 09 is no label. */
export function markUnicode(leader: string, { flavour }: Label): string {
  if (flavour === "unimarc" || leader.charCodeAt(9) === 0x61) return leader;
  return `${leader.slice(0, 9)}a${leader.slice(10)}`;
}
