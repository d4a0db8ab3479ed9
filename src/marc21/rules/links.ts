/** Finds broken links between fields and their 880s. */
import { error, type Finding, warning } from "../../model/check.js";
import { quote } from "../../model/diagnostic.js";
import type { Field } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import { subfieldValue } from "../../model/subfields.js";
import { linkKey, parseLinkage } from "../linkage.js";
import { isLocalTag } from "./fields.js";

/** A function to call with each field of the record, in order. */
export function linkChecker(record: MarcRecord): (field: Field) => Finding[] {
  const originals = new Set<string>();
  const alternates = new Set<string>();
  for (const field of record.fields) {
    const key = linkKey(field);
    if (key) (field.tag === "880" ? alternates : originals).add(key);
  }
  const seen = new Set<string>();
  return (field) => {
    const key = linkKey(field);
    if (!key) return checkForm(field);
    if (field.tag === "880") {
      const message = `$6 names ${key}, but no ${key.slice(0, 3)} links back; an 880 with no partner has occurrence number 00`;
      return originals.has(key) ? [] : [error("BROKEN_LINK", message)];
    }
    if (!alternates.has(key)) return [error("BROKEN_LINK", `no 880 has ${key} in its $6`)];
    if (seen.has(key)) return [warning("AMBIGUOUS_LINK", `an earlier field is also ${key}`)];
    seen.add(key);
    return [];
  };
}

function checkForm(field: Field): Finding[] {
  const isAlternate = field.tag === "880";
  const text = subfieldValue(field, "6");
  if (text === undefined) return isAlternate ? [error("INVALID_LINK", "an 880 needs a $6")] : [];
  // A local field may use $6 for anything. 490 is the one standard tag with a 9.
  if (isLocalTag(field.tag) && field.tag !== "490") return [];
  // In 886 the subfields are those of a foreign format.
  if (field.tag === "886") return [];
  const linkage = parseLinkage(field);
  if (linkage && (linkage.tag === "880") !== isAlternate) return [];
  const example = isAlternate ? "245-01" : "880-01";
  return [error("INVALID_LINK", `$6 is ${quote(text)}, not a link such as ${example}`)];
}
