/** The fast path: exactly the layout that the encoder writes, in which every string is also JSON. */
import type { Subfield } from "../../model/field.js";
import type { DraftField } from "../format.js";

/** Undefined for any other layout. `lines` ends with an empty one. */
export function scanRecord(
  lines: readonly string[],
): { leader: string; fields: DraftField[] } | undefined {
  let at = 0;
  /** The strings on the next line, if it has this pattern. */
  const take = (pattern: RegExp): string[] | undefined => {
    const strings = pattern
      .exec(lines[at] ?? "")
      ?.slice(1)
      .map(unquote);
    if (!strings?.every((text) => text !== undefined)) return undefined;
    at++;
    return strings;
  };

  const [leader] = take(/^leader: (".*")$/) ?? [];
  if (leader === undefined || !take(/^fields:$/)) return undefined;
  const fields: DraftField[] = [];
  do {
    const control = take(/^ {2}- ("\w{3}"): (".*")$/);
    if (control) {
      fields.push({ tag: control[0]!, value: control[1]! });
      continue;
    }
    const [tag] = take(/^ {2}- ("\w{3}"):$/) ?? [];
    const [ind1] = take(/^ {6}ind1: (".")$/) ?? [];
    const [ind2] = take(/^ {6}ind2: (".")$/) ?? [];
    if (!tag || !ind1 || !ind2 || !take(/^ {6}subfields:$/)) return undefined;
    const subfields: Subfield[] = [];
    for (let pair; (pair = take(/^ {8}- ([a-z]|"\w"): (".*")$/));)
      subfields.push({ code: pair[0]!, value: pair[1]! });
    if (subfields.length === 0) return undefined;
    fields.push({ tag, ind1, ind2, subfields });
  } while (lines[at]);
  return at >= lines.length - 1 ? { leader, fields } : undefined;
}

function unquote(source: string): string | undefined {
  if (!source.startsWith('"')) return source;
  try {
    return JSON.parse(source) as string;
  } catch {
    return undefined;
  }
}
