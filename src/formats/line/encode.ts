import { CODE, IND1, IND2, LEADER, TAG } from "../../bytes/stencil.js";
import { isDataField } from "../../model/field.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { fieldWriter, misleads } from "../text/encoder.js";
import {
  carried,
  hasOddTag,
  joinSubfields,
  type LineRules,
  refusing,
  unjoined,
} from "../text/line-fields.js";
import { JOINED_LEADER } from "./yaz.js";

const RULES: LineRules = {
  name: "line text",
  badInControlValue: /(?<=^.. )\$(?=\S )/gsu,
  badCode: /\s/g,
  opening: JOINED_LEADER,
  // This is text for people, and "US $5 each" still reads the same.
  defuse: (value) => (value.includes("$") ? value.replace(/( \$\S)(?: |$)/gu, "$1\u00a0") : value),
  defused: 'a "$" and one character before a blank, and writes a no-break space after them',
  kindByShape: true,
};

export function textEncoder(context: WriteContext): CodecEncoder {
  const write = fieldWriter(
    {
      name: "line",
      layout: () => ({
        record: [`${LEADER}\n`, "\n", ""],
        control: [`${TAG} `, "\n"],
        data: [`${TAG} ${IND1}${IND2} $${CODE} `, ` $${CODE} `, "\n"],
        escapeValue: refusing("$"),
        escapeName: refusing(""),
        escapeCode: refusing(" "),
      }),
      open: ({ leader }) => `${leader}\n`,
      close: "\n",
      field(original) {
        const field = carried(original, RULES, context);
        const content = isDataField(field)
          ? field.ind1 + field.ind2 + joinSubfields(field, " $", " ")
          : field.value;
        return `${unjoined(`${field.tag} ${content}`, field.tag, RULES, context)}\n`;
      },
      keepsNothingUsual: true,
      keeps: (packed, field) => misleads(packed, field, context) || hasOddTag(packed, field),
    },
    context,
  );
  return {
    encode(record, out) {
      const start = out.length;
      write(record, out);
      // Readers know a leader by the five digits of its length, which say nothing about the record.
      if (!/^\d{5}/.test(record.leader)) out.bytes.fill(0x30, start, start + 5);
    },
  };
}
