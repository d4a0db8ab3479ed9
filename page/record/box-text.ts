/** A value as a text box holds it, where what cannot be seen could be neither found nor kept. */
import { characterNamed } from "../../src/formats/mnemonic/names.js";
import { spell } from "../../src/model/diagnostic.js";
import { UNSEEN } from "./value.js";

const BLANK = "␣";
/** What cannot be seen, and what would be taken for a spelling. */
const SPELLED = new RegExp(String.raw`[${UNSEEN}${BLANK}]|\{(?=U\+)`, "gu");

/** Blanks are shown at the ends of a value, and everywhere in one whose positions count. */
export function toBoxText(value: string, isFixed: boolean): string {
  const blanks = isFixed ? / +/g : /^ +|(?<! ) +$/g;
  return value.replace(SPELLED, spell).replace(blanks, ({ length }) => BLANK.repeat(length));
}

export function fromBoxText(text: string): string {
  return text
    .replace(/\p{Cs}/gu, "\ufffd")
    .replaceAll(BLANK, " ")
    .replace(/\{U\+\w+\}/g, (name) => characterNamed(name) ?? name);
}
