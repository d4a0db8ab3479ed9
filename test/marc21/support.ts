import { controlField, dataField, type Field } from "../../src/model/field.js";
import { MarcRecord } from "../../src/model/record.js";

/** A field from a line such as `245 10$aOwls` or `001 x1`. */
export function field(line: string): Field {
  const [tag, content] = [line.slice(0, 3), line.slice(4)];
  if (tag.startsWith("00")) return controlField(tag, content);
  const subfields = content.split("$").slice(1);
  return dataField(
    tag,
    content.slice(0, 2),
    subfields.map((text) => [text.charAt(0), text.slice(1)]),
  );
}

export const recordOf = (...lines: string[]) => MarcRecord.from({ fields: lines.map(field) });

export const BOOK_008 = "990101s1999    nyua          000 0 eng d";

/** An 008 line with some positions overwritten. */
export const fixed = (at: number, text: string) =>
  `008 ${BOOK_008.slice(0, at)}${text}${BOOK_008.slice(at + text.length)}`;
