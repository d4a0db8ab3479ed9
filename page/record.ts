/** Draws one record. */
import { spell, visible } from "../src/model/diagnostic.js";
import { element, findingItem } from "./dom.js";
import type { RecordView, Row } from "./messages.js";

export function drawRecord({ title, place, rows, findings, excerpt }: RecordView): Node[] {
  const findingsAt = (row?: number) =>
    element("ul", "findings", ...findings.filter((one) => one.row === row).map(findingItem));
  const heading = element("h3", "", element("bdi", "", visible(title)));
  const nodes: Node[] = [element("div", "", heading, element("p", "place", place)), findingsAt()];
  if (excerpt) nodes.push(element("pre", "", excerpt.split(/\r?\n/).map(visible).join("\n")));
  if (rows.length === 0) return nodes;

  const names = ["Tag", "Indicators", "Content"].map((name) => element("th", "", name));
  const head = element("thead", "unseen", element("tr", "", ...names));
  const body = element("tbody", "", ...rows.map((row, at) => drawRow(row, findingsAt(at))));
  return [...nodes, element("table", "", head, body)];
}

function drawRow([tag, content]: Row, findings: HTMLElement): HTMLElement {
  const header = element("th", "", tag);
  header.scope = "row";
  const indicators = element("td", "indicators");
  const cell = element("td", "");
  if (typeof content === "string") cell.append(drawValue(content, "fixed"));
  else {
    indicators.append(visible(content[0]!).replaceAll(" ", "␣"));
    for (let at = 1; at < content.length; at += 2)
      cell.append(
        element("span", "code", `$${visible(content[at]!)}`),
        drawValue(content[at + 1]!),
      );
  }
  cell.append(findings);
  return element("tr", "", header, indicators, cell);
}

/** `<bdi>` keeps right-to-left text from reordering the codes around it. */
function drawValue(value: string, className = ""): HTMLElement {
  const drawn = element("bdi", className);
  value.split(/([\p{Cc}\u2028-\u202e\u2066-\u2069\ufeff]+)/u).forEach((piece, at) => {
    drawn.append(at % 2 === 0 ? piece : element("span", "spelled", piece.replace(/[^]/g, spell)));
  });
  return drawn;
}
