/** The only way in which text reaches the document: as text nodes, never as markup. */
import { describe, type Diagnostic } from "../src/model/diagnostic.js";
import { forPage } from "./wording.js";

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(
  className: string,
  act: () => void,
  ...children: (Node | string)[]
): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", act);
  return made;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Replaces an element's content. If its nth button had the focus, the new nth button gets it. */
export function refill(id: string, children: readonly Node[]): void {
  const buttons = () => [...byId(id).querySelectorAll("button")];
  const focused = buttons().findIndex((each) => each === document.activeElement);
  byId(id).replaceChildren(...children);
  if (focused >= 0) (buttons()[focused] ?? buttons().at(-1))?.focus({ preventScroll: true });
}

/** For a control that has no text of its own, or whose text is a sign. */
export function labelled<Control extends HTMLElement>(control: Control, label: string): Control {
  control.setAttribute("aria-label", label);
  return Object.assign(control, { title: label });
}

/** Tells a screen reader. */
export function announce(text: string): void {
  byId("announcer").textContent = text;
}

/** Unlike `disabled`, this leaves the focus where it is. */
export function setUsable(id: string, usable: boolean): void {
  byId(id).setAttribute("aria-disabled", String(!usable));
}

export function onPress(id: string, act: () => void): void {
  byId(id).addEventListener("click", () => {
    if (byId(id).getAttribute("aria-disabled") !== "true") act();
  });
}

/** Undefined hides the bar. */
export function setProgress(id: string, progress: number | undefined): void {
  Object.assign(byId(id), { hidden: progress === undefined, value: progress ?? 0 });
}

export function findingItem(finding: Diagnostic): HTMLElement {
  return itemOf(finding, forPage(finding).message);
}

/** For a finding that is shown away from its field. */
export function taggedItem(finding: Diagnostic): HTMLElement {
  const { tag, message } = forPage(finding);
  return itemOf(finding, tag === undefined ? message : `${tag}: ${message}`);
}

/** For a finding that is shown away from its record. */
export function placedItem(finding: Diagnostic): HTMLElement {
  return itemOf(finding, describe(forPage(finding)));
}

function itemOf({ severity, code }: Diagnostic, text: string): HTMLElement {
  const parts = [element("strong", "", severity), ` ${text} `, element("code", "", code)];
  const item = element("li", severity, ...parts);
  item.dataset.code = code;
  return item;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
