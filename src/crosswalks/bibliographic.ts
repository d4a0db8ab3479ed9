import { MarcError } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { unimarcToMarc21 } from "./unimarc/index.js";

const OTHER_KINDS: readonly (readonly [types: string, kind: string])[] = [
  ["z", "an authority"],
  ["uvxy", "a holdings"],
  ["w", "a classification"],
  ["q", "a community information"],
];

/**
 * The MARC 21 bibliographic record that a crosswalk to `standard` starts from, converted if it is
 * UNIMARC. Throws for any other kind.
 */
export function asBibliographic(record: MarcRecord, standard: string): MarcRecord {
  const converted = unimarcToMarc21(record);
  const type = converted.leader.charAt(6);
  const kind = OTHER_KINDS.find(([types]) => types.includes(type))?.[1];
  if (kind === undefined) return converted;
  const fault = `${standard} describes resources, and this is ${kind} record (leader/06 is ${type})`;
  throw new MarcError("NOT_BIBLIOGRAPHIC", `${fault}; write MARCXML, which holds any kind`);
}
