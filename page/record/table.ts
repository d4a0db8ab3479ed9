/** Draws one record, and what the steps do to it. */
import { visible } from "../../src/model/diagnostic.js";
import { drawChange } from "./change.js";
import { button, element, findingItem } from "../dom.js";
import { drawValue, spelled, withBlanks } from "./value.js";
import type { FieldRow, NamedPart, RecordView } from "../messages.js";
import { splitAtTerms } from "../words.js";

export interface DrawOptions {
  /** The words to highlight, folded. */
  readonly terms: readonly string[];
  isExplained(tag: string): boolean;
  toggle(tag: string): void;
}

export function drawRecord(view: RecordView, options: DrawOptions): Node[] {
  const { title, place, rows, findings, excerpt, edit } = view;
  const findingsAt = (row?: number) =>
    element("ul", "findings", ...findings.filter((one) => one.row === row).map(findingItem));
  const heading = element("h3", "", element("bdi", "", visible(title)));
  const nodes: Node[] = [element("div", "", heading, element("p", "soft", visible(place)))];
  if (edit) {
    const changes = edit.changes.map(drawChange);
    const shown = changes.length > 0 ? [table("changes", ["Before", "After"], changes)] : [];
    nodes.push(element("div", "edit", element("p", "outcome", edit.outcome), ...shown));
  }
  nodes.push(findingsAt());
  if (excerpt) nodes.push(element("pre", "", excerpt.split(/\r?\n/).map(visible).join("\n")));
  if (rows.length === 0) return nodes;
  const drawn = rows.map((row, at) => drawRow(row, findingsAt(at), options));
  return [...nodes, table("fields", ["Name", "Tag", "Indicators", "Content"], drawn)];
}

function table(className: string, headings: string[], rows: HTMLElement[]): HTMLElement {
  const head = element("tr", "", ...headings.map((name) => element("th", "", name)));
  return element("table", className, element("thead", "", head), element("tbody", "", ...rows));
}

function drawRow(row: FieldRow, findings: HTMLElement, options: DrawOptions): HTMLElement {
  const { tag, name = "", indicators, values, parts, isChanged } = row;
  const label = element("td", "name", name);
  const content = element("td", "content");
  const partNames = new Map(parts.map((part) => [part.label, part.name]));
  for (const item of values) {
    const drawn = drawValue(item, (text) => splitAtTerms(text, options.terms));
    if (item.code) (drawn[0] as HTMLElement).title = partNames.get(`$${item.code}`) ?? "";
    content.append(...drawn);
  }
  if (parts.length > 0) {
    const opener = button("", () => options.toggle(tag), name || "Parts");
    opener.setAttribute("aria-expanded", String(options.isExplained(tag)));
    label.replaceChildren(opener);
    if (options.isExplained(tag))
      content.append(element("dl", "parts", ...parts.flatMap(drawPart)));
  }
  content.append(findings);
  const header = Object.assign(element("th", "tag", visible(tag)), { scope: "row" });
  const cells = [label, header, element("td", "indicators", withBlanks(indicators)), content];
  return element("tr", isChanged ? "changed" : "", ...cells);
}

function drawPart({ label, name, value, meaning, isFixed }: NamedPart): HTMLElement[] {
  const drawn = isFixed
    ? element("bdi", "fixed", withBlanks(value))
    : element("bdi", "", ...spelled(value));
  return [
    element("dt", "", element("span", "label", visible(label)), " ", element("span", "", name)),
    element("dd", "", drawn, meaning === undefined ? "" : ` ${meaning}`),
  ];
}
