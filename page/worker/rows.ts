/** The leader and the fields as the page shows them, with the names of their parts. */
import { type Field, isDataField } from "../../src/model/field.js";
import type { MarcRecord } from "../../src/model/record.js";
import { type NamedPosition, type Names, namesFor } from "../../src/rules/names.js";
import type { ShownField, FieldRow, NamedPart } from "../messages.js";

/** Laying out more than this would freeze the page. */
const MOST = { characters: 200_000, values: 5000 };
/** The length of an 008, which no 006 or 007 passes. */
const LONGEST_FIXED = 40;

export function lineOf(field: Field): ShownField {
  const { tag } = field;
  return isDataField(field)
    ? { tag, indicators: field.ind1 + field.ind2, values: field.subfields }
    : { tag, indicators: "", values: [{ value: field.value }] };
}

/** As many of the first items as a page can lay out. */
export function fitting<Item>(
  items: readonly Item[],
  linesOf: (item: Item) => (ShownField | undefined)[],
): Item[] {
  let { characters, values } = MOST;
  const end = items.findIndex((item) => {
    const own = linesOf(item).flatMap((line) => line?.values ?? []);
    for (const { value } of own) characters -= value.length;
    return (values -= own.length || 1) < 0 || characters < 0;
  });
  return items.slice(0, end < 0 ? undefined : end);
}

/** The sets hold the numbers of rows, in which the leader is 0. */
export function rowsOf(
  record: MarcRecord,
  edited: ReadonlySet<number>,
  changed: ReadonlySet<number>,
): FieldRow[] {
  const names = namesFor(record);
  const leader = {
    ...lineOf({ tag: "LDR", value: record.leader }),
    name: "Leader",
    parts: names.leader().map(positionPart),
  };
  const fields = fitting(record.fields, (field) => [lineOf(field)]).map((field) => ({
    ...lineOf(field),
    name: names.field(field.tag),
    parts: partsOf(field, names),
  }));
  return [leader, ...fields].map((row, at) => ({
    ...row,
    isEditedByHand: edited.has(at),
    isChangedBySteps: changed.has(at),
  }));
}

/** The field's parts, or none if the standard names none of them. */
function partsOf(field: Field, names: Names): NamedPart[] {
  // The positions that a short field lacks are given as blanks, so that they can be filled in.
  if (!isDataField(field))
    return names
      .positions({ ...field, value: field.value.padEnd(LONGEST_FIXED) })
      .map(positionPart);
  const indicators = ([1, 2] as const).flatMap((number): NamedPart | [] => {
    const named = names.indicator(field, number);
    return named ? { ...named, kind: "indicator", at: number - 1, label: `Ind ${number}` } : [];
  });
  const subfields = field.subfields.map(({ code, value }, at): NamedPart => ({
    kind: "subfield",
    at,
    label: `$${code}`,
    name: names.subfield(field, code) ?? "",
    value,
    meaning: names.meaning(field, code, value),
  }));
  const parts = [...indicators, ...subfields];
  return parts.some(({ name }) => name !== "") ? parts : [];
}

function positionPart({ range, start, ...named }: NamedPosition): NamedPart {
  return { ...named, kind: "position", at: start, label: range };
}
