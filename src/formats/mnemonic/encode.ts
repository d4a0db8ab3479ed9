import { escapeMnemonic, recordLines } from "../../model/display.js";
import { CONTROL, type Packed, TAG_MASK, tagKey } from "../../model/packed.js";
import { packedOf } from "../../model/record.js";
import type { ByteEncoder, EncodeContext } from "../format.js";
import { CODE, IND1, IND2, Stencil, TAG } from "../shared/stencil.js";
import { lazy } from "../shared/words.js";

const [LDR, ZEROS] = ["LDR", "000"].map(tagKey);
const escapeFixed = (character: string) => (character === " " ? "\\" : escapeMnemonic(character));

const stencil = lazy(
  () =>
    new Stencil({
      separator: "",
      control: [`=${TAG}  `, "\n"],
      data: [`=${TAG}  ${IND1}${IND2}$${CODE}`, `$${CODE}`, "\n"],
      escapeValue: escapeMnemonic,
      escapeControlValue: escapeFixed,
      escapeName: (character) => (character === "&" ? undefined : escapeMnemonic(character)),
      escapeIndicator: escapeFixed,
      // "&#" may look like a reference, and C2 80 to C2 9F are control characters.
      suspects: {
        bytes: [0x26, 0xc2],
        isPlain: (word) => (word & 0xffff) !== 0x2326 && (word & 0xe0ff) !== 0x80c2,
      },
    }),
);

export function mnemonicEncoder(context: EncodeContext): ByteEncoder {
  const isControlTag = (tag: string) => context.isControlTag(tag);
  return {
    encode(record, out) {
      const packed = packedOf(record);
      const isUsual = context.fast && kindsFollowTags(packed, context);
      if (isUsual && stencil().write(`=LDR  ${escapeMnemonic(record.leader)}\n`, packed, "\n", out))
        return;
      out.text(`${recordLines(record.leader, record.fields, isControlTag)}\n`);
    },
  };
}

function kindsFollowTags({ index }: Packed, context: EncodeContext): boolean {
  for (let entry = 0; entry < index.length; entry += 2) {
    const key = index[entry]! & TAG_MASK;
    if (key === LDR || key === ZEROS || context.isControlKey(key) !== index[entry]! >= CONTROL)
      return false;
  }
  return true;
}
