import { type Field, isDataField } from "./field.js";

/** A record as a MARC-in-JSON object. */
export interface MarcInJson {
  leader: string;
  fields: MarcInJsonField[];
}

/** One key, the tag. A string is a control field's value. */
export interface MarcInJsonField {
  [tag: string]: string | MarcInJsonDataField;
}

export interface MarcInJsonDataField {
  ind1: string;
  ind2: string;
  /** Each has one key, the code. */
  subfields: { [code: string]: string }[];
}

export function marcInJsonField(field: Field): MarcInJsonField {
  if (!isDataField(field)) return { [field.tag]: field.value };
  const subfields = field.subfields.map(({ code, value }) => ({ [code]: value }));
  return { [field.tag]: { ind1: field.ind1, ind2: field.ind2, subfields } };
}
