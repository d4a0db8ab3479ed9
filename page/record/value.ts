/** Draws a subfield, or a control field's value. */
import { spell, visible } from "../../src/model/diagnostic.js";
import { element } from "../dom.js";
import type { FieldValue } from "../messages.js";

/** The characters that cannot be seen, or that would reorder the text around them. */
export const UNSEEN = String.raw`\p{Cc}\u2028-\u202e\u2066-\u2069\ufeff`;
const SPECIAL = new RegExp(`([${UNSEEN}]+)`, "u");

/**
 * `runs` is the value in pieces, of which every second one is marked. `<bdi>` keeps right-to-left
 * text from reordering the codes around it.
 */
export function drawValue(
  { code, value }: FieldValue,
  runs: readonly string[] = [value],
  mark: "mark" | "del" | "ins" = "mark",
): (HTMLElement | string)[] {
  // The blanks at a value's ends are drawn, and in a control field, where they count, all are.
  const from = code === undefined ? Infinity : value.length - value.trimStart().length;
  const to = value.trimEnd().length;
  let offset = 0;
  const nodes = runs.flatMap((run, at) => {
    const start = Math.max(0, from - offset);
    const end = Math.max(start, to - offset);
    offset += run.length;
    const drawn = [
      ...spelled(run.slice(0, start), true),
      ...spelled(run.slice(start, end)),
      ...spelled(run.slice(end), true),
    ];
    return at % 2 === 1 && run !== "" ? element(mark, "", ...drawn) : drawn;
  });
  if (code === undefined) return [element("bdi", "fixed", ...nodes)];
  return [element("span", "code", `$${visible(code)}`), element("bdi", "value", ...nodes), " "];
}

/** Text with its unseen characters spelled out. A blank that is drawn is still copied as one. */
export function spelled(text: string, drawsBlanks = false): (HTMLElement | string)[] {
  if (text === "") return [];
  return text.split(SPECIAL).flatMap((run, at) => {
    if (at % 2 === 1) return element("span", "spelled", run.replace(/[^]/g, spell));
    if (!drawsBlanks) return run;
    return run
      .split(/(\s)/)
      .map((piece, place) => (place % 2 === 1 ? element("span", "blank", piece) : piece));
  });
}

export function withBlanks(text: string): string {
  return visible(text).replaceAll(" ", "␣");
}
