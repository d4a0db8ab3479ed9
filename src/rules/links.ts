/** Finds broken links between fields and their 880s. */
import { linkKey, parseLinkage } from "../marc21/linkage.js";
import { error, type Finding, warning } from "../model/check.js";
import { quote } from "../model/diagnostic.js";
import type { DataField } from "../model/field.js";
import { subfieldValue } from "../model/subfields.js";
import { isLocalTag } from "./fields.js";

/** `fields` has a record's 880s and its other fields with a $6, by their positions. */
export function checkLinks(fields: ReadonlyMap<number, DataField>): [number, Finding][] {
  const keyed = [...fields].map(([at, field]) => ({ at, field, key: linkKey(field) }));
  const [originals, alternates, seen] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { field, key } of keyed) {
    if (key) (field.tag === "880" ? alternates : originals).add(key);
  }
  const faultOf = (field: DataField, key: string | undefined): Finding | undefined => {
    if (!key) return checkForm(field);
    if (field.tag === "880") {
      if (originals.has(key)) return undefined;
      const message = `$6 names ${key}, but no ${key.slice(0, 3)} links back; an 880 with no partner has occurrence number 00`;
      return error("BROKEN_LINK", message);
    }
    if (!alternates.has(key)) return error("BROKEN_LINK", `no 880 has ${key} in its $6`);
    if (seen.has(key)) return warning("AMBIGUOUS_LINK", `an earlier field is also ${key}`);
    seen.add(key);
    return undefined;
  };
  return keyed.flatMap(({ at, field, key }) => {
    const fault = faultOf(field, key);
    return fault ? [[at, fault]] : [];
  });
}

function checkForm(field: DataField): Finding | undefined {
  const isAlternate = field.tag === "880";
  const text = subfieldValue(field, "6");
  if (text === undefined) return error("INVALID_LINK", "an 880 needs a $6");
  // A local field may use $6 for anything. 490 is the one standard tag with a 9.
  if (isLocalTag(field.tag) && field.tag !== "490") return undefined;
  // In 886 the subfields are those of a foreign format.
  if (field.tag === "886") return undefined;
  const linkage = parseLinkage(field);
  if (linkage && (linkage.tag === "880") !== isAlternate) return undefined;
  const example = isAlternate ? "245-01" : "880-01";
  return error("INVALID_LINK", `$6 is ${quote(text)}, not a link such as ${example}`);
}
