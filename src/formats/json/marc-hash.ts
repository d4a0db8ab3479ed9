import { isDataField } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";

/** A record as a marc-hash object. */
export interface MarcHash {
  type: "marc-hash";
  /** Major and minor. */
  version: [number, number];
  leader: string;
  fields: MarcHashField[];
}

export type MarcHashField =
  | [tag: string, value: string]
  | [tag: string, ind1: string, ind2: string, subfields: [code: string, value: string][]];

export function marcHashOf(record: MarcRecord): MarcHash {
  const fields = record.fields.map((field): MarcHashField => {
    if (!isDataField(field)) return [field.tag, field.value];
    return [
      field.tag,
      field.ind1,
      field.ind2,
      field.subfields.map(({ code, value }) => [code, value]),
    ];
  });
  return { type: "marc-hash", version: [1, 0], leader: record.leader, fields };
}
