import { C1_CONTROL, REFERENCE } from "../../bytes/kernel-memory.js";
import { CODE, IND1, IND2, LEADER, TAG } from "../../bytes/stencil.js";
import {
  escapeFixed,
  escapeMnemonic,
  fieldLine,
  leaderLine,
  lineInRecord,
  WRITTEN,
} from "../../model/display.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { fieldWriter, misleads } from "../text/encoder.js";

const escapeValue = (character: string) => escapeMnemonic(character, WRITTEN);
const escapeControlValue = (character: string) => escapeFixed(character, WRITTEN);

export function mnemonicEncoder(context: WriteContext): CodecEncoder {
  const isControlTag = (tag: string) => context.isControlTag(tag);
  const encode = fieldWriter(
    {
      name: "mnemonic",
      layout: () => ({
        record: [`=LDR  ${LEADER}\n`, "", ""],
        control: [`=${TAG}  `, "\n"],
        data: [`=${TAG}  ${IND1}${IND2}$${CODE}`, `$${CODE}`, "\n"],
        escapeValue,
        escapeControlValue,
        escapeName: escapeValue,
        escapeIndicator: escapeControlValue,
        refused: C1_CONTROL | REFERENCE,
      }),
      open: ({ leader }) => leaderLine(leader),
      close: "",
      field: (field, _, { leader }) =>
        lineInRecord(fieldLine(field, isControlTag, WRITTEN), leader),
      keepsNothingUsual: true,
      keeps: (packed, field) => misleads(packed, field, context),
    },
    context,
  );
  // After a last blank line pymarc finds one more record, which is empty.
  return { separator: "\n", encode };
}
