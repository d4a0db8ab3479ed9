/** The paging, as the other parts of the page use it, and lists that lead to records. */
import { button, element } from "./dom.js";

/** `reveal` is a selector. The first part of the record that it picks is scrolled into view. */
export interface Paging {
  go(number: number, reveal?: string): void;
  /** To the next of these records, or with -1 the one before, going round at the end. */
  seek(numbers: readonly number[], reveal?: string, direction?: 1 | -1): void;
}

/** A line of a list: a number, and a button with a text. */
export function listItem(number: number, label: string, act: () => void, tone = ""): HTMLElement {
  const figure = element("span", "figure", number.toLocaleString("en"));
  return element("li", tone, button("entry", act, figure, " ", element("bdi", "", label)));
}
