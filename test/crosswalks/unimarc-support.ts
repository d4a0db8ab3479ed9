import { isDataField, MarcRecord } from "marchub";
import { lint } from "marchub/marc21";

/** A record from lines such as `200 1#$aOwls`, in which `#` is a blank indicator. */
export function unimarc(lines: string[], leader = "nam0") {
  const builder = MarcRecord.builder(`00000${leader} 2200000   450 `);
  for (const line of lines) {
    const [tag, rest] = [line.slice(0, 3), line.slice(4)];
    const [indicators, ...subfields] = rest.split("$");
    if (tag < "010") builder.control(tag, rest);
    else
      builder.data(
        tag,
        indicators.replaceAll("#", " "),
        subfields.map((text) => [text[0], text.slice(1)]),
      );
  }
  return builder.build();
}

/** The reverse, with `#` for the blanks of control fields too. */
export function linesOf(record: MarcRecord) {
  const shown = (text: string) => text.replaceAll(" ", "#");
  return record.fields.map((field) =>
    isDataField(field)
      ? `${field.tag} ${shown(field.ind1 + field.ind2)}${field.subfields.map(({ code, value }) => `$${code}${value}`).join("")}`
      : `${field.tag} ${shown(field.value)}`,
  );
}

/** Wrong ISBNs and ISSNs are the source's. */
export function errorsIn(record: MarcRecord) {
  return lint(record, "marc21")
    .filter(({ severity, code }) => severity === "error" && !/^INVALID_IS[BS]N$/.test(code))
    .map(({ tag, message }) => `${tag}: ${message}`);
}

/** Subfields whose codes MARC 21 spells in another way. */
const CODED = /^(1...|...[467]|6..2|4..1|6041|676v|211a|541z)$/;

/** The words of `source` that are nowhere in `result`. Hyphens and case do not count. */
export function lostWords(source: MarcRecord, result: MarcRecord) {
  const plain = (text: string) => text.replace(/[-\x88\x89\x98\x9c]|ISSN|ISNI/g, "").toLowerCase();
  const kept = plain(linesOf(result).join("\n"));
  return source.fields.flatMap((field) => {
    const values = isDataField(field)
      ? field.subfields.filter(({ code }) => !CODED.test(field.tag + code))
      : [field];
    return values
      .flatMap(({ value }) => plain(value).match(/\p{L}+|\p{N}+/gu) ?? [])
      .filter((word) => !kept.includes(word))
      .map((word) => `${field.tag} ${word}`);
  });
}
