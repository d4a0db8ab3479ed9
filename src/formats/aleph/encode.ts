import { CODE, IND1, IND2, LABEL, TAG } from "../../bytes/stencil.js";
import { type Field, isDataField } from "../../model/field.js";
import { fieldStart, type Packed, TAG_MASK, tagKey } from "../../model/packed.js";
import { packedOf } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { fieldWriter, misleads } from "../text/encoder.js";
import { carried, hasOddTag, type LineRules, refusing, unjoined } from "../text/line-fields.js";
import { fmtOf, isPlaceholder, numberFromId, placeholder, SYSTEM_NUMBER_TAG } from "./derived.js";
import { JOINED_LINE, mayBeJoined } from "./frame.js";
import { isContinuation, mayBeLong, splitField } from "./long-fields.js";

const RULES: LineRules = {
  name: "Aleph sequential",
  badInControlValue: /\^/g,
  opening: JOINED_LINE,
  badCode: /[$\r\n]/g,
  defuse: (value) => value.replace(/\$(?=\$)/g, "\ufffd"),
  defused: '"$$" in a value, and writes U+FFFD for the first',
};
const [ID, FMT, SYS] = ["001", "FMT", SYSTEM_NUMBER_TAG].map(tagKey);

export function alephEncoder(context: WriteContext): CodecEncoder {
  let count = 0;
  // Of the latest record: its number, the last field that is written, and a FMT that precedes the leader.
  let number = "";
  let last = 0;
  let early: Field | undefined;

  const linesOf = (field: Field, isRepeat = false, isLast = false): string =>
    contentsOf(field, isRepeat, context)
      .map((line) => `${number} ${isLast ? unjoined(line, field.tag, RULES, context) : line}\n`)
      .join("");

  const write = fieldWriter(
    {
      name: "aleph",
      layout: () => ({
        record: ["", "", ""],
        control: [`${LABEL} ${TAG}   L `, "\n"],
        data: [`${LABEL} ${TAG}${IND1}${IND2} L $$${CODE}`, `$$${CODE}`, "\n"],
        escapeValue: refusing("$^"),
        escapeControlValue: (character) => (character === " " ? "^" : refusing("^")(character)),
        escapeName: refusing("$"),
      }),
      open: () => "",
      close: "",
      field(field, at, record) {
        if (at > last || (at === 0 && early)) return "";
        const packed = packedOf(record);
        const { index } = packed;
        const isRepeat = at > 0 && ((index[2 * at]! ^ index[2 * at - 2]!) & TAG_MASK) === 0;
        return linesOf(
          carried(field, RULES, context),
          isRepeat,
          at === last && mayBeJoined(packed.bytes, fieldStart(packed, at + 1)),
        );
      },
      keeps: (packed, at) =>
        at > last ||
        (at === last && mayBeJoined(packed.bytes, fieldStart(packed, at + 1))) ||
        (at === 0 && early !== undefined) ||
        mayBeLong(fieldStart(packed, at + 1) - fieldStart(packed, at)) ||
        misleads(packed, at, context) ||
        hasOddTag(packed, at),
    },
    context,
  );

  /** The last field is not written if it only keeps the number. */
  function takeNumber(packed: Packed): string {
    last = packed.index.length / 2 - 1;
    const id = numberFromId(controlValue(packed, ID!));
    const isKept = packed.index[2 * last] === SYS && !context.isControlKey(SYS!);
    const kept = isKept ? keptNumber(unpack(packed, last, last + 1)[0]!) : undefined;
    // Readers would run two neighbours with one number together.
    const chosen = [kept, id, placeholder(count + 1), placeholder(count + 2)].find(
      (candidate) => candidate !== undefined && candidate !== number,
    )!;
    if (chosen === kept && kept !== id) last--;
    return chosen;
  }

  /** Reading drops a FMT before the leader that agrees with it, so a record's own then stands after. */
  function opening(leader: string, packed: Packed): string {
    const ldr = `${number} LDR   L ${leader.replaceAll(" ", "^")}\n`;
    const at = placeOf(packed, FMT!);
    const own = at === 0 ? carried(unpack(packed, 0, 1)[0]!, RULES, context) : undefined;
    early = own && !isDataField(own) && own.value !== fmtOf(leader) ? own : undefined;
    if (at < 0) return `${number} FMT   L ${fmtOf(leader)}\n${ldr}`;
    return early ? linesOf(early) + ldr : ldr;
  }

  return {
    encode(record, out) {
      const { leader } = record;
      const packed = packedOf(record);
      const previous = number;
      number = takeNumber(packed);
      try {
        out.text(opening(leader, packed));
        write(record, out, number);
      } catch (error) {
        number = previous;
        throw error;
      }
      count++;
      if (leader.includes("^"))
        context.warn("BAD_CHARACTER", 'a "^" in the leader means a blank in Aleph sequential');
    },
  };
}

/** The number of the first field with this tag, or -1. */
function placeOf({ index }: Packed, key: number): number {
  for (let at = 0; at < index.length; at += 2) if ((index[at]! & TAG_MASK) === key) return at / 2;
  return -1;
}

function controlValue(packed: Packed, key: number): string | undefined {
  const at = placeOf(packed, key);
  const field = at < 0 ? undefined : unpack(packed, at, at + 1)[0];
  return field && !isDataField(field) ? field.value : undefined;
}

function keptNumber(field: Field): string | undefined {
  if (!isDataField(field)) return undefined;
  const [only, other] = field.subfields;
  const isPlain = field.ind1 + field.ind2 === "  " && only?.code === "a" && !other;
  return isPlain && /^\d{9}$/.test(only.value) && !isPlaceholder(only.value)
    ? only.value
    : undefined;
}

function contentsOf(field: Field, isRepeat: boolean, context: WriteContext): string[] {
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
