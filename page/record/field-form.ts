/** The row of the table in which the leader or one field is edited. Each key goes into the record. */
import { type Field, isControlTag, isDataField, isTag } from "../../src/model/field.js";
import { button, element } from "../dom.js";
import type { FieldRow } from "../messages.js";
import { type Box, fitHeight, type FormContent, shortBox } from "./boxes.js";
import { controlForm } from "./control-form.js";
import { dataForm } from "./data-form.js";
import type { Caret } from "./row.js";

export interface FieldActions {
  /** `box` is where it was typed. */
  change(field: Field, box?: HTMLElement): void;
  move(direction: 1 | -1): void;
  remove(): void;
  close(): void;
}

const BOXES = { value: "textarea", indicator: "input.indicator", code: ".subfield input" };

export class FieldForm {
  readonly element: HTMLElement;
  private readonly content: FormContent;
  private readonly name = element("span", "soft gap");
  private readonly message = element("p", "error fault");
  private findings = element("ul", "");

  /** `row` counts from the leader, which is 0 and is given as a field with the tag LDR. */
  constructor(
    public row: number,
    field: Field,
    actions: FieldActions,
  ) {
    const change = (part: Partial<Field>, box?: HTMLElement) =>
      actions.change((field = { ...field, ...part } as Field), box);
    const { tag: firstTag } = field;
    this.content = isDataField(field)
      ? dataForm(field, change)
      : controlForm(field.value, row === 0, (value, box) => change({ value }, box));
    const tag =
      row === 0
        ? element("span", "tag", "LDR")
        : shortBox(
            "Tag",
            firstTag,
            3,
            (text, box) =>
              (text !== firstTag && tagFault(text, !isDataField(field))) ||
              change({ tag: text }, box),
          );
    const done = () => (this.faulty ? this.faulty.focus() : actions.close());
    const fieldButtons = [
      button("", () => actions.move(-1), "Move up"),
      button("", () => actions.move(1), "Move down"),
      button("", () => actions.remove(), "Remove field"),
    ];
    const buttons = [...(row === 0 ? [] : fieldButtons), button("primary", done, "Done")];
    const { heading, body } = this.content;
    const form = element(
      "div",
      "stack",
      element("div", "bar", tag, ...heading, this.name),
      ...body,
    );
    // The buttons follow the boxes, so that Tab leads from the tag to the values.
    form.append(this.message, this.findings, element("div", "bar actions", ...buttons));
    this.message.setAttribute("role", "status");
    this.element = element("tr", "form", Object.assign(element("td", "", form), { colSpan: 4 }));

    // A click beside the controls leaves the focus in the form.
    form.tabIndex = -1;
    finishDoubleClick(form);
    form.addEventListener("keydown", (event) => {
      const isEnter = event.key === "Enter" && (event.target as Element).matches("input, textarea");
      if (event.isComposing || (!isEnter && event.key !== "Escape")) return;
      event.preventDefault();
      if (isEnter) done();
      else actions.close();
    });
    for (const type of ["input", "change", "click"])
      form.addEventListener(type, () => (this.message.textContent = this.fault ?? ""));
  }

  /** What is wrong with a box whose text has not gone into the record. */
  get fault(): string | undefined {
    return this.faulty?.validationMessage;
  }

  update({ name = "", parts }: FieldRow, findings: HTMLElement): void {
    this.name.textContent = name;
    this.content.update(parts);
    this.findings.replaceWith((this.findings = findings as HTMLUListElement));
  }

  /** Call this once the form is in the document. */
  focus({ part, at, offset }: Caret): void {
    this.element.querySelectorAll("textarea").forEach(fitHeight);
    const box =
      this.element.querySelectorAll<Box>(BOXES[part])[at] ?? this.element.querySelector("input")!;
    box.focus();
    if (part === "value")
      box.setSelectionRange(offset ?? box.value.length, offset ?? box.value.length);
  }

  private get faulty(): Box | null {
    return this.element.querySelector<Box>(":is(input, textarea):invalid");
  }
}

/** The first click of a double click has opened the form. The second selects the word, whatever it lands on. */
function finishDoubleClick(form: HTMLElement): void {
  let isOpening = true;
  const intercept = (event: MouseEvent) => {
    isOpening &&= event.detail > 1;
    if (!isOpening) return;
    event.preventDefault();
    event.stopPropagation();
    const box = document.activeElement;
    if (!(box instanceof HTMLTextAreaElement)) return;
    const { value, selectionStart: at } = box;
    const before = /[\p{L}\p{M}\p{N}]*$/u.exec(value.slice(Math.max(0, at - 100), at))![0];
    const after = /^[\p{L}\p{M}\p{N}]*/u.exec(value.slice(at))![0];
    box.setSelectionRange(at - before.length, at + after.length);
  };
  for (const type of ["mousedown", "click"] as const) form.addEventListener(type, intercept, true);
}

/** `isControl` is the kind that the field has already, if it is not new. */
export function tagFault(tag: string, isControl = isControlTag(tag)): string | undefined {
  if (!isTag(tag) || /\W/.test(tag)) return "A tag is three digits or letters.";
  if (tag === "LDR") return "A record has one leader.";
  if (isControlTag(tag) === isControl) return undefined;
  return `${tag} is ${isControl ? "no" : "a"} control field, unlike this one. Add a new field instead.`;
}
