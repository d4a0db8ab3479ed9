import type { Range } from "./syntax.js";

export function within<Item>(items: readonly Item[], range: Range | undefined): readonly Item[] {
  return range ? items.slice(range.from, endOf(range)) : items;
}

/** The characters in the range as one string, or no string if there are none. */
export function cut(text: string, range: Range | undefined): string[] {
  if (!range) return [text];
  const piece = /[\ud800-\udbff]/.test(text)
    ? within([...text], range).join("")
    : text.slice(range.from, endOf(range));
  return piece === "" ? [] : [piece];
}

function endOf({ to }: Range): number | undefined {
  return to < 0 ? undefined : to + 1;
}
