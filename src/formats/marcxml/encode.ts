import { type Field, isDataField } from "../../model/field.js";
import { packedOf } from "../../model/record.js";
import type { ByteEncoder, EncodeContext } from "../format.js";
import { CODE, IND1, IND2, Stencil, TAG } from "../shared/stencil.js";
import { lazy } from "../shared/words.js";
import { escapeAttribute, escapeText, NOT_XML, XML_DECLARATION, xmlSafe } from "../shared/xml.js";

const controlTag = (tag: string) => `  <controlfield tag="${tag}">`;
const dataTag = (tag: string, ind1: string, ind2: string) =>
  `  <datafield tag="${tag}" ind1="${ind1}" ind2="${ind2}">\n`;
const subfieldTag = (code: string) => `    <subfield code="${code}">`;
const [CONTROL_END, SUBFIELD_END, DATA_END] = [
  "</controlfield>\n",
  "</subfield>\n",
  "  </datafield>\n",
] as const;

const stencil = lazy(
  () =>
    new Stencil({
      separator: "",
      control: [controlTag(TAG), CONTROL_END],
      data: [
        dataTag(TAG, IND1, IND2) + subfieldTag(CODE),
        SUBFIELD_END + subfieldTag(CODE),
        SUBFIELD_END + DATA_END,
      ],
      escapeValue: (character) =>
        character.search(NOT_XML) < 0 ? escapeText(character) : undefined,
      escapeName: escapeAttribute,
      // EF BF BE and EF BF BF are U+FFFE and U+FFFF.
      suspects: { bytes: [0xef], isPlain: (word) => (word & 0xfeffff) !== 0xbebfef },
    }),
);

export function xmlEncoder(context: EncodeContext, namespace: string): ByteEncoder {
  const { single } = context;
  const xmlns = context.options.namespace === false ? "" : ` xmlns="${namespace}"`;
  const start = `<record${single ? xmlns : ""}>\n  <leader>`;
  return {
    ...(!single && {
      header: `${XML_DECLARATION}<collection${xmlns}>\n`,
      footer: "</collection>\n",
    }),
    encode(record, out) {
      const open = `${start}${escapeText(record.leader)}</leader>\n`;
      if (context.fast && stencil().write(open, packedOf(record), "</record>\n", out)) return;
      out.text(open);
      for (const field of record.fields) out.text(fieldElement(field, context));
      out.text("</record>\n");
    },
  };
}

function fieldElement(field: Field, context: EncodeContext): string {
  const text = (value: string) => escapeText(xmlSafe(value, context, field.tag));
  const name = (value: string) => escapeAttribute(xmlSafe(value, context, field.tag));
  if (!isDataField(field)) return controlTag(name(field.tag)) + text(field.value) + CONTROL_END;
  const start = dataTag(name(field.tag), name(field.ind1), name(field.ind2));
  return (
    start +
    field.subfields
      .map(({ code, value }) => subfieldTag(name(code)) + text(value) + SUBFIELD_END)
      .join("") +
    DATA_END
  );
}
