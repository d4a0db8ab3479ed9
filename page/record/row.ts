/** Draws the leader or a field as a row of the table. */
import { visible } from "../../src/model/diagnostic.js";
import { button, element, labelled } from "../dom.js";
import type { FieldRow, NamedPart } from "../messages.js";
import { splitAtTerms } from "../search-terms.js";
import { drawValue, spelled, withBlanks } from "./value.js";

/** Where in a field typing is to start. `at` counts the parts of that kind. */
export interface Caret {
  readonly part: "indicator" | "code" | "value";
  readonly at: number;
  /** In a value's text. Default: its end. */
  readonly offset?: number | undefined;
}

export interface RowOptions {
  /** What to highlight. */
  readonly terms: readonly RegExp[];
  readonly isExplained: boolean;
  toggle(): void;
  /** Undefined if the row cannot be edited. */
  readonly edit: ((caret: Caret) => void) | undefined;
}

export function drawRow(row: FieldRow, findings: HTMLElement, options: RowOptions): HTMLElement {
  const { tag, name = "", indicators, values, parts, isEditedByHand, isChangedBySteps } = row;
  const { terms, isExplained, toggle, edit } = options;
  const label = element("td", "name", name);
  const text = element("div", "text");
  const content = element("td", "content", text);
  const subfields = parts.filter(({ kind }) => kind === "subfield");
  const runs = splitAtTerms(
    values.map(({ value }) => value),
    terms,
  );
  values.forEach((item, at) => {
    const drawn = drawValue(item, runs[at]);
    if (item.code) (drawn[0] as HTMLElement).title = subfields[at]?.name ?? "";
    text.append(...drawn);
  });
  if (parts.length > 0) {
    const opener = button("explain", toggle, name || "Parts");
    opener.setAttribute("aria-expanded", String(isExplained));
    label.replaceChildren(opener);
    if (isExplained) content.append(element("dl", "parts", ...parts.flatMap(drawPart)));
  }
  content.append(findings);

  const header = Object.assign(element("th", "tag", visible(tag)), { scope: "row" });
  const signs = [...indicators].map((indicator) => element("span", "", withBlanks(indicator)));
  if (edit) {
    const opener = button("open", () => edit({ part: "value", at: 0 }), visible(tag));
    header.replaceChildren(
      labelled(opener, `Edit ${visible(tag)}${isEditedByHand ? ", changed by hand" : ""}`),
    );
    signs.forEach((sign, at) =>
      sign.addEventListener("click", () => edit({ part: "indicator", at })),
    );
    text.addEventListener("click", ({ target }) => {
      // Text that has been selected is wanted for copying.
      if (getSelection()?.type !== "Range") edit(caretIn(text, target as Element));
    });
  }
  const marks = [isEditedByHand && "edited", isChangedBySteps && "changed"]
    .filter(Boolean)
    .join(" ");
  return element("tr", marks, label, header, element("td", "indicators", ...signs), content);
}

/** Where a click on `target` has put the caret. */
function caretIn(text: HTMLElement, target: Element): Caret {
  const code = [...text.querySelectorAll(".code")].indexOf(target);
  if (code >= 0) return { part: "code", at: code };
  const values = [...text.querySelectorAll("bdi")];
  const at = values.indexOf(target.closest("bdi")!);
  if (at < 0) return { part: "value", at: values.length - 1 };
  const { anchorNode, anchorOffset } = getSelection()!;
  if (!text.contains(anchorNode)) return { part: "value", at };
  // A range that would end before its start is empty.
  const before = new Range();
  before.setStart(values[at]!, 0);
  before.setEnd(anchorNode!, anchorOffset);
  return { part: "value", at, offset: before.toString().length };
}

function drawPart({ kind, label, name, value, meaning }: NamedPart): HTMLElement[] {
  const drawn =
    kind === "subfield"
      ? element("bdi", "", ...spelled(value))
      : element("bdi", "fixed", withBlanks(value));
  return [
    element("dt", "", element("span", "label", visible(label)), " ", element("span", "", name)),
    element("dd", "", drawn, meaning === undefined ? "" : ` ${meaning}`),
  ];
}
