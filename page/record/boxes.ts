/** The controls of which a field's form is made. */
import type { NamedCode } from "../../src/rules/names.js";
import { element, labelled } from "../dom.js";
import type { NamedPart } from "../messages.js";
import { fromBoxText, toBoxText } from "./box-text.js";
import { withBlanks } from "./value.js";

/** The controls for one kind of field. */
export interface FormContent {
  /** What stands beside the tag, and what stands under it. */
  readonly heading: readonly HTMLElement[];
  readonly body: readonly HTMLElement[];
  /** Takes the names and codes of the field's parts, which follow each change a moment later. */
  update(parts: readonly NamedPart[]): void;
}

/** Takes what a box now holds. Returns what is wrong with it, if it cannot go into the record. */
export type OnType = (value: string, box: HTMLElement) => string | void;
export type Box = HTMLInputElement | HTMLTextAreaElement;

/** A list of more codes than this is sorted by name. */
const SHORT_LIST = 40;
/** After this many milliseconds, a key starts another code. */
const TYPING_PAUSE = 1000;

/** For a value of any length. It grows with its text, and takes no line end. */
export function valueBox(label: string, value: string, isFixed: boolean, onType: OnType) {
  const box = Object.assign(element("textarea", isFixed ? "fixed" : ""), {
    rows: 1,
    dir: isFixed ? "ltr" : "auto",
  });
  box.value = toBoxText(value, isFixed);
  box.addEventListener("input", () => {
    // Text that is pasted from a page or a PDF comes with the ends of its lines.
    for (let at; (at = box.value.indexOf("\n")) >= 0;)
      box.setRangeText(at === box.value.length - 1 ? "" : " ", at, at + 1);
    fitHeight(box);
  });
  return watched(box, label, onType);
}

export function fitHeight(box: HTMLTextAreaElement): void {
  box.style.height = "0";
  box.style.height = `${box.scrollHeight + box.offsetHeight - box.clientHeight}px`;
}

/** For a tag, a code or some positions. It selects its text, so that typing replaces that. */
export function shortBox(label: string, value: string, width: number, onType: OnType) {
  const box = Object.assign(element("input", "typed fixed"), { autocomplete: "off" });
  box.value = toBoxText(value, true);
  box.style.width = `calc(${width}ch + 1.4rem)`;
  box.addEventListener("focus", () => box.select());
  if (width > 1) box.maxLength = Math.max(width, box.value.length);
  else
    box.addEventListener("input", (event) => {
      const { data, isComposing } = event as InputEvent;
      if (data && !isComposing) box.value = toBoxText([...data].at(-1)!, true);
    });
  return watched(box, label, onType);
}

function watched<Kind extends Box>(box: Kind, label: string, onType: OnType): Kind {
  Object.assign(box, { spellcheck: false, autocapitalize: "off" });
  box.addEventListener("input", () => {
    const fault = onType(fromBoxText(box.value), box) ?? "";
    box.dataset.typed = "";
    box.setCustomValidity(fault);
    box.setAttribute("aria-invalid", String(fault !== ""));
  });
  box.setAttribute("aria-label", label);
  return box;
}

/** Shows a value that has been changed through another control. */
export function setBox(box: Box, value: string): void {
  if (box === document.activeElement) return;
  box.value = toBoxText(value, true);
  box.setCustomValidity("");
  box.removeAttribute("aria-invalid");
}

/** Offers codes by name. `setCode` shows the one that the record has. */
export function codeList(
  label: string,
  codes: readonly NamedCode[],
  onPick: (code: string) => void,
) {
  const options =
    codes.length > SHORT_LIST
      ? codes
          .toSorted(([, a], [, b]) => a.localeCompare(b, "en"))
          .map(([code, name]) => new Option(`${name} (${code.trim() || withBlanks(code)})`, code))
      : codes.map(([code, name]) => new Option(`${withBlanks(code)}: ${name}`, code));
  const list = labelled(element("select", "", ...options), label);
  list.addEventListener("change", () => onPick(list.value));
  if (codes.length > SHORT_LIST) followTypedCode(list, onPick);
  return list;
}

/** In a list that is sorted by name, the browser would take `nyu` for the start of Namibia. */
function followTypedCode(list: HTMLSelectElement, onPick: (code: string) => void): void {
  let [typed, time] = ["", 0];
  list.addEventListener("keydown", ({ key, timeStamp }) => {
    if (key.length > 1) return;
    [typed, time] = [(timeStamp - time < TYPING_PAUSE ? typed : "") + key, timeStamp];
    const code = [...list.options].find(({ value }) => value.trim() === typed)?.value;
    // The browser makes its own choice after this event.
    if (code !== undefined) setTimeout(() => list.value !== code && onPick(code));
  });
}

export function setCode(list: HTMLSelectElement, code: string): void {
  if (![...list.options].some(({ value }) => value === code)) {
    list.querySelector(".unlisted")?.remove();
    const option = new Option(`${withBlanks(code)}: not a current code`, code);
    list.prepend(Object.assign(option, { className: "unlisted" }));
  }
  list.value = code;
}
