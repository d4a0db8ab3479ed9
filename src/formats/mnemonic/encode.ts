import { escapeMnemonic, recordLines } from "../../model/display.js";
import { CONTROL, type Packed, TAG_MASK, tagKey } from "../../model/packed.js";
import { packedOf } from "../../model/record.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { C1_CONTROL, REFERENCE } from "../../bytes/kernel-memory.js";
import { CODE, IND1, IND2, LEADER, stencilFor, TAG } from "../../bytes/stencil.js";

const [LDR, ZEROS] = ["LDR", "000"].map(tagKey);
const escapeFixed = (character: string) => (character === " " ? "\\" : escapeMnemonic(character));

export function mnemonicEncoder(context: WriteContext): CodecEncoder {
  const isControlTag = (tag: string) => context.isControlTag(tag);
  const stencil = stencilFor(context, "mnemonic", () => ({
    record: [`=LDR  ${LEADER}\n`, "\n", ""],
    control: [`=${TAG}  `, "\n"],
    data: [`=${TAG}  ${IND1}${IND2}$${CODE}`, `$${CODE}`, "\n"],
    escapeValue: escapeMnemonic,
    escapeControlValue: escapeFixed,
    escapeName: escapeMnemonic,
    escapeIndicator: escapeFixed,
    refused: C1_CONTROL | REFERENCE,
  }));
  return {
    encode(record, out) {
      if (isUsual(packedOf(record), context) && stencil(record, out)) return;
      out.text(`${recordLines(record.leader, record.fields, isControlTag)}\n`);
    },
  };
}

/** Whether each field's kind follows from its tag, and no 00X follows a data field. */
function isUsual({ index }: Packed, context: WriteContext): boolean {
  for (let entry = 0; entry < index.length; entry += 2) {
    const key = index[entry]! & TAG_MASK;
    if (key === LDR || key === ZEROS || context.isControlKey(key) !== index[entry]! >= CONTROL)
      return false;
    if ((key & 0xffff) === 0x3030 && entry > 0 && index[entry - 2]! < CONTROL) return false;
  }
  return true;
}
