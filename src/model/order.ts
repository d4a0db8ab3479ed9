/**
 * Where `insertOrdered` puts new fields. Cataloguers order notes, subjects and added entries
 * (5XX, 6XX, 7XX) by importance, so there a new field goes to the end of its block. Elsewhere it
 * goes by its tag.
 */
import type { Field } from "./field.js";

const ZERO = 0x30;

/** The record's field numbers with the new fields among them. Fields of one block stay together. */
export function interleave(tags: readonly string[], fields: readonly Field[]): (number | Field)[] {
  const groups = new Map<number, Field[]>();
  for (const field of fields) {
    const group = groups.get(block(field.tag));
    if (group) group.push(field);
    else groups.set(block(field.tag), [field]);
  }
  let parts: (number | Field)[] = tags.map((_, number) => number);
  for (const group of groups.values()) {
    const present = parts.map((part) => (typeof part === "number" ? tags[part]! : part.tag));
    const at = insertionPoint(present.length, (number) => present[number]!, group[0]!.tag);
    parts = parts.slice(0, at).concat(group, parts.slice(at));
  }
  return parts;
}

/** A tag's first character, as a number. The control fields are a block of their own, before all others. */
function block(tag: string): number {
  const first = tag.charCodeAt(0);
  return first === ZERO && tag.charCodeAt(1) === ZERO ? ZERO - 1 : first;
}

/**
 * How many of a record's `count` fields come before a new one. Real records have strays, such as a
 * 9XX after the 008, so this looks for the nearest relative and not for the first larger tag.
 */
export function insertionPoint(
  count: number,
  tagAt: (number: number) => string,
  tag: string,
): number {
  const own = block(tag);
  const byImportance = own >= ZERO + 5 && own <= ZERO + 7;
  let [firstOwn, afterLower, lower] = [-1, 0, 0];
  for (let at = count - 1; at >= 0; at--) {
    const other = block(tagAt(at));
    if (other === own) {
      if (byImportance || tagAt(at) <= tag) return at + 1;
      firstOwn = at;
    } else if (other < own && other > lower) [afterLower, lower] = [at + 1, other];
  }
  return firstOwn >= 0 ? firstOwn : afterLower;
}
