/** The controls for a data field: its indicators, and a line for each subfield. */
import { type DataField, isCharacter, type Subfield } from "../../src/model/field.js";
import { button, element, labelled } from "../dom.js";
import type { NamedPart } from "../messages.js";
import {
  codeList,
  fitHeight,
  type FormContent,
  setBox,
  setCode,
  shortBox,
  valueBox,
} from "./boxes.js";

type Content = Omit<DataField, "tag">;

const INDICATORS = ["ind1", "ind2"] as const;
/** How cataloguers write a blank indicator. */
const BLANKS = ["", "#", "\\", "_"];

export function dataForm(
  { ind1, ind2, subfields }: Content,
  onChange: (content: Content, box?: HTMLElement) => void,
): FormContent {
  let content: Content = { ind1, ind2, subfields };
  const change = (part: Partial<Content>, box?: HTMLElement) =>
    onChange((content = { ...content, ...part }), box);

  const indicatorBoxes = INDICATORS.map((key, at) =>
    shortBox(`Indicator ${at + 1}`, content[key], 1, (text, box) => {
      if (!isCharacter(text) && text !== "") return "An indicator is one character.";
      change({ [key]: BLANKS.includes(text) ? " " : text }, box);
    }),
  );
  for (const box of indicatorBoxes) box.classList.add("indicator");
  const meanings = element("div", "positions");
  let layout = "";
  const indicatorControls = ({ at, label, name, codes = [] }: NamedPart) => [
    element("span", "soft", element("span", "label", label), " ", name),
    codeList(`Indicator ${at + 1}: ${name}`, codes, (code) => {
      change({ [INDICATORS[at]!]: code });
      setBox(indicatorBoxes[at]!, code);
    }),
  ];

  const lines = element("div", "subfields");
  const add = button("", () => insertAt(content.subfields.length), "Add a subfield");
  const drawLines = () => lines.replaceChildren(...content.subfields.map(lineOf));
  /** Takes the subfields in a new order, and gives the focus to a control of the line at `at`. */
  const rearrange = (list: readonly Subfield[], at: number, selector: string) => {
    change({ subfields: list });
    drawLines();
    lines.querySelectorAll("textarea").forEach(fitHeight);
    (
      lines.children[Math.min(at, list.length - 1)]?.querySelector<HTMLElement>(selector) ?? add
    ).focus();
  };
  const insertAt = (at: number) =>
    rearrange(content.subfields.toSpliced(at, 0, { code: "a", value: "" }), at, "input");

  function lineOf({ code, value }: Subfield, at: number): HTMLElement {
    const set = (part: Partial<Subfield>, box: HTMLElement) =>
      change(
        { subfields: content.subfields.with(at, { ...content.subfields[at]!, ...part }) },
        box,
      );
    const move = (to: number, selector: string) => {
      const list = content.subfields;
      if (list[to]) rearrange(list.with(at, list[to]).with(to, list[at]!), to, selector);
    };
    const name = `subfield ${at + 1}`;
    const action = (className: string, sign: string, label: string, act: () => void) =>
      labelled(button(`sign ${className}`, act, sign), label);
    const valueControl = valueBox(`Value of ${name}`, value, false, (text, box) =>
      set({ value: text }, box),
    );
    const codeControl = shortBox(`Code of ${name}`, code, 1, (text, box) => {
      if (!isCharacter(text)) return "A subfield's code is one character.";
      set({ code: text }, box);
      if (valueControl.value === "") advanceTo(valueControl);
    });
    return element(
      "div",
      "subfield",
      element("span", "code", "$"),
      codeControl,
      valueControl,
      element("span", "soft part-name"),
      action("insert", "+", `Add a subfield after ${name}`, () => insertAt(at + 1)),
      action("up", "↑", `Move ${name} up`, () => move(at - 1, ".up")),
      action("down", "↓", `Move ${name} down`, () => move(at + 1, ".down")),
      action("remove", "×", `Remove ${name}`, () =>
        rearrange(content.subfields.toSpliced(at, 1), at, ".remove"),
      ),
    );
  }
  drawLines();

  return {
    heading: indicatorBoxes,
    body: [meanings, lines, element("div", "", add)],
    update(parts) {
      const indicators = parts.filter(({ kind, codes }) => kind === "indicator" && codes);
      const current = JSON.stringify(indicators.map(({ name, codes }) => [name, codes]));
      if (current !== layout) meanings.replaceChildren(...indicators.flatMap(indicatorControls));
      layout = current;
      meanings
        .querySelectorAll("select")
        .forEach((list, at) => setCode(list, indicators[at]!.value));
      const named = parts.filter(({ kind }) => kind === "subfield");
      lines.querySelectorAll<HTMLElement>(".part-name").forEach((name, at) => {
        name.textContent = name.title = named[at]?.name ?? "";
      });
    },
  };
}

/** Lets typing go on from a new subfield's code to its value. A Tab that is meant for that is spent. */
function advanceTo(box: HTMLElement): void {
  box.focus();
  const spendTab = (event: KeyboardEvent) =>
    event.key === "Tab" && !event.shiftKey && event.preventDefault();
  box.addEventListener("keydown", (event) => void spendTab(event), { once: true });
}
