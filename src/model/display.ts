/** Mnemonic text, the form in which a record shows itself. The mnemonic encoder writes the same. */
import { spell } from "./diagnostic.js";
import { type Field, isControlTag, isDataField } from "./field.js";

export const RESERVED: Readonly<Record<string, string>> = {
  $: "{dollar}",
  "\\": "{bsol}",
  "{": "{lcub}",
  "}": "{rcub}",
};

/** Opens a field whose kind a reader could not tell from its tag. */
export const KIND_MARKS = { control: "{control}", data: "{data}" } as const;

/** The tags under which mnemonic text carries the leader. */
export function isLeaderTag(tag: string): boolean {
  return tag === "LDR" || tag === "000";
}

export function escapeMnemonic(text: string): string {
  return text.replace(/[$\\{}\p{Cc}]/gu, (character) => RESERVED[character] ?? spell(character));
}

function escapeFixed(text: string): string {
  return escapeMnemonic(text).replaceAll(" ", "\\");
}

/** One field as a line, without a line end. */
export function fieldLine(
  field: Field,
  isControl: (tag: string) => boolean = isControlTag,
): string {
  const { tag } = field;
  const isClear = !isLeaderTag(tag) && isControl(tag) !== isDataField(field);
  if (!isDataField(field))
    return `=${tag}  ${isClear ? "" : KIND_MARKS.control}${escapeFixed(field.value)}`;
  let line = `=${tag}  ${isClear ? "" : KIND_MARKS.data}${escapeFixed(field.ind1 + field.ind2)}`;
  for (const { code, value } of field.subfields) line += `$${escapeMnemonic(code + value)}`;
  return line;
}

/** A record as lines, each with its line end. */
export function recordLines(
  leader: string,
  fields: readonly Field[],
  isControl: (tag: string) => boolean = isControlTag,
): string {
  let text = "";
  for (const field of fields) text += `${fieldLine(field, isControl)}\n`;
  // A reader takes a leader before a control field for the start of a joined file.
  text = text.replace(/(?<=[^\n])=(?=(?:LDR|000) {2}[ -~]{24}\n=00)/g, spell);
  // A blank in leader/09 means MARC-8, where a reader takes &#x41; for a character.
  if (leader[9] === " ") text = text.replace(/(?<!(?:^|\n)=)&(?=#x)/gi, spell);
  return `=LDR  ${escapeMnemonic(leader)}\n${text}`;
}
