/** Draws a subfield, or a control field's value. */
import { spell, visible } from "../../src/model/diagnostic.js";
import { element } from "../dom.js";
import type { FieldValue } from "../messages.js";

/**
 * Marks every second run that `split` gives. `<bdi>` keeps right-to-left text from reordering the
 * codes around it.
 */
export function drawValue(
  { code, value }: FieldValue,
  split = (text: string) => [text],
  mark: "mark" | "del" | "ins" = "mark",
): (HTMLElement | string)[] {
  const runs = split(value).flatMap((run, at) =>
    at % 2 === 1 && run !== "" ? element(mark, "", ...spelled(run)) : spelled(run),
  );
  if (code === undefined) return [element("bdi", "fixed", ...runs)];
  return [element("span", "code", `$${visible(code)}`), element("bdi", "value", ...runs), " "];
}

/** Text with its unseen characters spelled out. */
export function spelled(text: string): (HTMLElement | string)[] {
  return text
    .split(/([\p{Cc}\u2028-\u202e\u2066-\u2069\ufeff]+)/u)
    .map((run, at) =>
      at % 2 === 0 ? run : element("span", "spelled", run.replace(/[^]/g, spell)),
    );
}

export function withBlanks(text: string): string {
  return visible(text).replaceAll(" ", "␣");
}
