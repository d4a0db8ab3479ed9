/**
 * Where `insertOrdered` puts new fields. Cataloguers order notes, subjects and added entries
 * (5XX, 6XX, 7XX) by importance, so there a new field goes to the end of its block. Elsewhere it
 * goes by its tag.
 */
import type { Field } from "./field.js";

/** The record's field numbers with the new fields among them. Fields of one block stay together. */
export function interleave(tags: readonly string[], fields: readonly Field[]): (number | Field)[] {
  const groups = new Map<string, Field[]>();
  for (const field of fields) {
    const group = groups.get(block(field.tag));
    if (group) group.push(field);
    else groups.set(block(field.tag), [field]);
  }
  let parts: (number | Field)[] = tags.map((_, number) => number);
  for (const group of groups.values()) {
    const present = parts.map((part) => (typeof part === "number" ? tags[part]! : part.tag));
    const at = insertionPoint(present, group[0]!.tag);
    parts = parts.slice(0, at).concat(group, parts.slice(at));
  }
  return parts;
}

function block(tag: string): string {
  return tag.startsWith("00") ? "/" : tag.charAt(0);
}

// Real records have strays, such as a 9XX after the 008, so this looks for the nearest relative
// and not for the first larger tag.
function insertionPoint(tags: readonly string[], tag: string): number {
  const own = block(tag);
  const byImportance = "567".includes(own);
  const before = tags.findLastIndex(
    (other) => block(other) === own && (byImportance || other <= tag),
  );
  if (before >= 0) return before + 1;
  const after = tags.findIndex((other) => block(other) === own);
  if (after >= 0) return after;
  const lower = tags.map(block).filter((other) => other < own);
  const nearest = lower.sort().at(-1);
  return tags.findLastIndex((other) => block(other) === nearest) + 1;
}
