/** MARC 21 to unqualified Dublin Core, after the Library of Congress crosswalk. */
import { type Field, isDataField } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";
import { fieldText, subfieldValues } from "../model/subfields.js";

/** The values of each of the fifteen elements. An element that the record lacks has an empty list. */
export interface DublinCore {
  title: string[];
  creator: string[];
  contributor: string[];
  subject: string[];
  description: string[];
  publisher: string[];
  date: string[];
  type: string[];
  format: string[];
  identifier: string[];
  source: string[];
  language: string[];
  relation: string[];
  coverage: string[];
  rights: string[];
}

/** By leader/06-07. */
const TYPES = [
  [/^[acdt]/, "Text"],
  [/^[efgk]/, "Image"],
  [/^[ij]/, "Sound"],
  [/^p|^.[cs]/, "Collection"],
] as const;

/** The record in Dublin Core. A value appears once in an element, without trailing ISBD separators. */
export function toDublinCore(record: MarcRecord): DublinCore {
  const fields = (tags: RegExp) => record.fields.filter(({ tag }) => tags.test(tag));
  /** A value for each field. */
  const joined = (tags: RegExp, codes?: string) =>
    fields(tags).map((field) => fieldText(field, codes));
  /** A value for each subfield. */
  const each = (tags: RegExp, codes: string) =>
    fields(tags).flatMap((field) => subfieldValues(field, codes));
  const fixed = (start: number, end: number, pattern: RegExp) => {
    // Authority and holdings records keep other things in their 008.
    const text = /[quvwxyz]/.test(record.leader[6]!) ? "" : record.value("008")?.slice(start, end);
    return text && pattern.test(text) ? [text] : [];
  };
  const types = TYPES.filter(([type]) => type.test(record.leader.slice(6, 8)));
  const dates = each(/26[04]/, "cg").map((date) => tidy(date).replace(/(?<=[\d\]])\.$/, ""));
  // Until 2001, several codes were run together in one subfield.
  const languages = each(/041/, "abdefghj").flatMap((codes) =>
    /^([a-z]{3})+$/.test(codes) ? codes.match(/.../g)! : codes,
  );

  return {
    title: values(joined(/245/, "abfgknps"), joined(/246/, "abfgnp")),
    creator: values(fields(/1(00|10|11)/).map(nameOf)),
    contributor: values(fields(/7(00|10|11|20)/).map(nameOf)),
    subject: values(joined(/0(50|60|80|82)/, "abx"), joined(/6(00|10|11|30|50)/), each(/653/, "a")),
    description: values(joined(/(?!506|530|540|546)5\d\d/)),
    publisher: values(joined(/26[04]/, "ab")),
    date: values(dates, fixed(7, 11, /^\d{4}$/)),
    type: values(
      types.map(([, name]) => name),
      joined(/655/),
    ),
    format: values(joined(/340/), each(/856/, "q")),
    identifier: values(each(/02[024]/, "a"), each(/856/, "u")),
    source: values(joined(/534/, "t"), joined(/786/, "ot")),
    language: values(fixed(35, 38, /^[a-z]{3}$/), languages, joined(/546/)),
    relation: values(joined(/530/), joined(/7([67]\d|8[0-7])/, "ot")),
    coverage: values(joined(/651|662|751|752/)),
    rights: values(joined(/506|540/)),
  };
}

/** Without the relator: $j for a meeting, whose $e is a part of its name, and $e for the rest. */
function nameOf(field: Field): string {
  if (!isDataField(field)) return field.value;
  return fieldText(field, field.tag.endsWith("11") ? "acdegnq" : "abcdgjnq");
}

function values(...lists: string[][]): string[] {
  return [...new Set(lists.flat().map(tidy))].filter(Boolean);
}

function tidy(text: string): string {
  return text
    .trim()
    .replace(/(?: [/:;=]|,)$/, "")
    .trimEnd();
}
