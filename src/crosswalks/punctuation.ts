/** ISBD punctuation, which MARC 21 keeps at the end of the subfield before the one that it introduces. */

/** `text` without any run of `marks` and blanks at its end. */
export function chop(text: string, marks = ".:,;/"): string {
  let end = text.length;
  while (end > 0 && (text.charCodeAt(end - 1) <= 0x20 || marks.includes(text[end - 1]!))) end--;
  return end === text.length ? text : text.slice(0, end);
}

/** `text` without the pair of brackets that holds all of it, or without one that has no partner. */
export function unbracket(text: string, [open, close]: string = "[]"): string {
  const [opens, closes] = [text.startsWith(open!), text.endsWith(close!)];
  const inner = text.slice(opens ? 1 : 0, closes ? -1 : undefined);
  return inner.includes(open!) || inner.includes(close!) ? text : inner;
}
