import { type Field, isDataField } from "../../model/field.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { lineFields, type LineRules } from "../text/line-fields.js";
import { JOINED_LINE } from "./decode.js";
import { fmtOf, isPlaceholder, numberFromId, placeholder, SYSTEM_NUMBER_TAG } from "./derived.js";
import { isContinuation, splitField } from "./long-fields.js";

const RULES: LineRules = {
  name: "Aleph sequential",
  badInControlValue: /\^/g,
  opening: JOINED_LINE,
  badCode: /[$\r\n]/g,
  defuse: (value) => value.replace(/\$(?=\$)/g, "\ufffd"),
  defused: '"$$" in a value, and writes U+FFFD for the first',
};

export function alephEncoder(context: WriteContext): CodecEncoder {
  let count = 0;
  let previous = "";

  /** Takes the field that keeps the number, if there is one, out of `fields`. */
  function takeNumber(fields: Field[]): string {
    const [id, kept] = [numberFromId(fields), keptNumber(fields.at(-1))];
    count++;
    // Readers would run two neighbours with one number together.
    const number = [kept, id, placeholder(count), placeholder(count + 1)].find(
      (candidate) => candidate !== undefined && candidate !== previous,
    )!;
    if (number === kept && kept !== id) fields.pop();
    return (previous = number);
  }

  return {
    encode(record, out) {
      const fields = lineFields(record, RULES, context);
      const number = takeNumber(fields);
      const { leader } = record;
      if (leader.includes("^"))
        context.warn("BAD_CHARACTER", 'a "^" in the leader means a blank in Aleph sequential');
      const lines = withLeader(fields, leader).flatMap((field, at, all) =>
        linesOf(field, all[at - 1]?.tag === field.tag, context),
      );
      out.text(lines.map((line) => `${number} ${line}\n`).join(""));
    },
  };
}

function keptNumber(field: Field | undefined): string | undefined {
  if (field?.tag !== SYSTEM_NUMBER_TAG || !isDataField(field)) return undefined;
  const [only, other] = field.subfields;
  const isPlain = field.ind1 + field.ind2 === "  " && only?.code === "a" && !other;
  return isPlain && /^\d{9}$/.test(only.value) && !isPlaceholder(only.value)
    ? only.value
    : undefined;
}

/** Reading drops a FMT before the leader that agrees with it, so a record's own then stands after. */
function withLeader(fields: readonly Field[], leader: string): Field[] {
  const [first] = fields;
  const ldr = { tag: "LDR", value: leader };
  const fmt = { tag: "FMT", value: fmtOf(leader) };
  if (first?.tag === "FMT" && !isDataField(first) && first.value !== fmt.value)
    return [first, ldr, ...fields.slice(1)];
  return fields.some(({ tag }) => tag === "FMT") ? [ldr, ...fields] : [fmt, ldr, ...fields];
}

function linesOf(field: Field, isRepeat: boolean, context: WriteContext): string[] {
  const { tag } = field;
  if (!isDataField(field)) return [`${tag}   L ${field.value.replaceAll(" ", "^")}`];
  const contents = splitField(field);
  if (isRepeat && isContinuation(field.subfields)) {
    const message = 'a first subfield $9 with "^" would continue the field before, and gets U+FFFD';
    context.warn("BAD_CHARACTER", message, tag);
    contents[0] = contents[0]!.replace("^", "\ufffd");
  }
  return contents.map((content) => `${tag}${field.ind1}${field.ind2} L ${content}`);
}
