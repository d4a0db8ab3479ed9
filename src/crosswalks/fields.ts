/** A record as a crosswalk reads it: each 880 under the tag that it stands for. */
import { parseLinkage } from "../marc21/linkage.js";
import { type DataField, isDataField } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";

export interface SourceField extends DataField {
  /** Whether this is an 880. One whose $6 names no other field keeps the tag 880. */
  readonly isAlternate: boolean;
  /** From $6. 0 if the field links to nothing. */
  readonly occurrence: number;
  /** As an 880's $6 gives it: a MARC-8 code such as `(N`, or an ISO 15924 code. */
  readonly script: string | undefined;
  /** The same field in other scripts: a field's 880s, or an 880's original. */
  readonly twins: readonly SourceField[];
}

const NO_TWINS: readonly SourceField[] = [];

/** The data fields in record order. */
export function sourceFields(record: MarcRecord): SourceField[] {
  const fields: SourceField[] = [];
  const linked = new Map<string, (SourceField & { twins: readonly SourceField[] })[]>();
  for (const field of record.fields) {
    if (!isDataField(field)) continue;
    const { ind1, ind2, subfields } = field;
    const isAlternate = field.tag === "880";
    const six = first(field, "6");
    const linkage = six === undefined ? undefined : parseLinkage(six);
    const tag = isAlternate && linkage ? linkage.tag : field.tag;
    const occurrence = linkage && isAlternate !== (linkage.tag === "880") ? linkage.occurrence : 0;
    const script = isAlternate ? linkage?.script : undefined;
    const source = { tag, ind1, ind2, subfields, isAlternate, occurrence, script, twins: NO_TWINS };
    fields.push(source);
    if (occurrence === 0) continue;
    const key = `${tag}-${occurrence}`;
    const group = linked.get(key);
    if (group) group.push(source);
    else linked.set(key, [source]);
  }
  for (const group of linked.values()) {
    const original = group.find(({ isAlternate }) => !isAlternate);
    if (!original) continue;
    const alternates = group.filter(({ isAlternate }) => isAlternate);
    original.twins = alternates;
    for (const alternate of alternates) alternate.twins = [original];
  }
  return fields;
}

/** HOT. `codes.includes(code)`, without a call into the runtime. */
export function isAmong(code: string, codes: string): boolean {
  const unit = code.charCodeAt(0);
  for (let at = 0; at < codes.length; at++) if (codes.charCodeAt(at) === unit) return true;
  return false;
}

/** The first value of any of the codes. */
export function first(field: Pick<DataField, "subfields">, codes: string): string | undefined {
  for (const { code, value } of field.subfields) if (isAmong(code, codes)) return value;
  return undefined;
}

/** The values of the codes in field order, joined by `separator`. Empty if there is none. */
export function joined(
  field: Pick<DataField, "subfields">,
  codes: string,
  separator = " ",
): string {
  let text = "";
  for (const { code, value } of field.subfields) {
    if (isAmong(code, codes) && value !== "") text = text === "" ? value : text + separator + value;
  }
  return text;
}
