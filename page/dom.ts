/** The only way in which text reaches the document: as text nodes, never as markup. */
import { describe, type Diagnostic } from "../src/model/diagnostic.js";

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

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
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

export function findingItem({ severity, message, code }: Diagnostic): HTMLElement {
  const parts = [element("strong", "", severity), ` ${message} `, element("code", "", code)];
  return element("li", severity, ...parts);
}

/** For a finding that is shown away from its record. */
export function placedItem(finding: Diagnostic): HTMLElement {
  return findingItem({ ...finding, message: describe(finding) });
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
