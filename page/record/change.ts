/** Draws fields before and after an edit. */
import { bump, type Counts } from "../../src/model/counts.js";
import { visible } from "../../src/model/diagnostic.js";
import { element } from "../dom.js";
import { drawValue, withBlanks } from "./value.js";
import type { Change, ShownField, FieldValue } from "../messages.js";

export function changesTable(changes: readonly Change[]): HTMLElement[] {
  if (changes.length === 0) return [];
  const head = element("tr", "", element("th", "", "Before"), element("th", "", "After"));
  return [
    element(
      "table",
      "changes",
      element("thead", "", head),
      element("tbody", "", ...changes.map(drawChange)),
    ),
  ];
}

/** Of a field that is on both sides, only what differs is marked. */
function drawChange({ before, after }: Change): HTMLElement {
  const side = (
    line: ShownField | undefined,
    other: ShownField | undefined,
    mark: "del" | "ins",
  ) => {
    if (!line) return element("td", "soft", mark === "del" ? "(new)" : "(removed)");
    const marked = (isSame: boolean, ...nodes: (Node | string)[]) =>
      isSame ? nodes : [element(mark, "", ...nodes)];
    const indicators = element("span", "indicators", withBlanks(line.indicators));
    const cell = element("td", "", ...marked(!!other, element("span", "tag", visible(line.tag))));
    cell.append(" ", ...marked(line.indicators === other?.indicators, indicators), " ");
    const [own, theirs] = [unmatched(line, other), unmatched(other, line)];
    for (const item of line.values) {
      const at = own.indexOf(item);
      const partner = own.length === theirs.length ? theirs[at] : undefined;
      if (partner && partner.code === item.code)
        cell.append(...drawValue(item, splitAtChange(item.value, partner.value), mark));
      else cell.append(...marked(at < 0, ...drawValue(item)));
    }
    return cell;
  };
  return element("tr", "", side(before, after, "del"), side(after, before, "ins"));
}

/** The values of a field that have no equal in the other field. */
function unmatched(line: ShownField | undefined, other: ShownField | undefined): FieldValue[] {
  const spare: Counts = new Map();
  for (const { code, value } of other?.values ?? []) bump(spare, code + value, 1);
  return (line?.values ?? []).filter(({ code, value }) => {
    bump(spare, code + value, -1);
    return spare.get(code + value)! < 0;
  });
}

/** What two texts share at the start, what is only in the first, and what they share at the end. */
function splitAtChange(text: string, other: string): string[] {
  // A letter is not parted from its accents.
  const lettersOf = (each: string) => each.match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];
  const [own, theirs] = [lettersOf(text), lettersOf(other)];
  const most = Math.min(own.length, theirs.length);
  let [start, end] = [0, 0];
  while (end < most && own.at(-1 - end) === theirs.at(-1 - end)) end++;
  while (start + end < most && own[start] === theirs[start]) start++;
  const stop = own.length - end;
  return [own.slice(0, start), own.slice(start, stop), own.slice(stop)].map((run) => run.join(""));
}
