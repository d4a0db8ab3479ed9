/**
 * Unpacks the table of MARC 21 bibliographic rules. Its lines are
 *
 *     245 N 01 0123456789 6abck+/de    tag, Repeatable | Not | Obsolete, indicators, subfields
 *     008;Books;22;codes;#abc/uv       tag, type of material, positions, codes | flags, values
 *
 * `#` is a blank, `+` marks a repeatable subfield, and what follows `/` is obsolete. Commas
 * separate values that are wider than one character.
 */
import type { AvramCodes, AvramField, AvramSchema, AvramValue } from "./avram.js";
import { FIELDS, POSITIONS } from "./bibliographic.generated.js";

/** The rules that `lint` applies by default, as a new Avram schema that is yours to change. */
export function bibliographicSchema(): AvramSchema {
  const fields: AvramSchema["fields"] = {};
  for (const line of FIELDS.split("\n")) fields[line.slice(0, 3)] = unpackField(line);
  for (const line of POSITIONS.split("\n")) {
    const [tag = "", type = "", range = "", kind = "", values = ""] = line.split(";");
    const field = fields[tag]!;
    const holder: AvramValue = type === "" ? field : ((field.types ??= {})[type] ??= {});
    (holder.positions ??= {})[range] = { [kind]: unpackCodes(values) };
  }
  return { title: "MARC 21 bibliographic", family: "marc", fields };
}

function unpackField(line: string): AvramField {
  const [, status, first = "", second = "", codes] = line.split(" ");
  const field = { repeatable: status !== "N", ...(status === "O" && { deprecated: true }) };
  if (codes === undefined) return field;
  const [current = "", obsolete = ""] = codes.split("/");
  const subfields: AvramField["subfields"] = {};
  for (const [marked] of current.matchAll(/.\+?/g)) {
    subfields[marked.charAt(0)] = { repeatable: marked.length > 1 };
  }
  for (const code of obsolete) subfields[code] = { deprecated: true };
  const [indicator1, indicator2] = [first, second].map((cell) => ({ codes: unpackCodes(cell) }));
  return { ...field, indicator1, indicator2, subfields };
}

function unpackCodes(cell: string): AvramCodes {
  const separator = cell.includes(",") ? "," : "";
  const [current = "", obsolete] = cell.replaceAll("#", " ").split("/");
  const codes: AvramCodes = {};
  for (const code of current.split(separator)) codes[code] = {};
  for (const code of obsolete?.split(separator) ?? []) codes[code] = { deprecated: true };
  return codes;
}
