import { type Field, isDataField } from "../../model/field.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { NONCHARACTER } from "../../bytes/kernel-memory.js";
import { CODE, IND1, IND2, LEADER, stencilFor, TAG } from "../../bytes/stencil.js";
import { escapeAttribute, escapeText, NOT_XML, XML_DECLARATION, xmlSafe } from "../xml/markup.js";

const controlTag = (tag: string) => `  <controlfield tag="${tag}">`;
const dataTag = (tag: string, ind1: string, ind2: string) =>
  `  <datafield tag="${tag}" ind1="${ind1}" ind2="${ind2}">\n`;
const subfieldTag = (code: string) => `    <subfield code="${code}">`;
const CONTROL_END = "</controlfield>\n";
const SUBFIELD_END = "</subfield>\n";
const DATA_END = "  </datafield>\n";
const RECORD_END = "</record>\n";

export function xmlEncoder(context: WriteContext, namespace: string): CodecEncoder {
  const { single } = context;
  const xmlns = context.options.namespace === false ? "" : ` xmlns="${namespace}"`;
  const opening = (leader: string) =>
    `<record${single ? xmlns : ""}>\n  <leader>${leader}</leader>\n`;
  const stencil = stencilFor(context, opening(""), () => ({
    record: [opening(LEADER), RECORD_END, ""],
    control: [controlTag(TAG), CONTROL_END],
    data: [
      dataTag(TAG, IND1, IND2) + subfieldTag(CODE),
      SUBFIELD_END + subfieldTag(CODE),
      SUBFIELD_END + DATA_END,
    ],
    escapeValue: (character) => (character.search(NOT_XML) < 0 ? escapeText(character) : undefined),
    escapeName: escapeAttribute,
    refused: NONCHARACTER,
  }));
  return {
    ...(!single && {
      header: `${XML_DECLARATION}<collection${xmlns}>\n`,
      footer: "</collection>\n",
    }),
    encode(record, out) {
      if (stencil(record, out)) return;
      out.text(opening(escapeText(record.leader)));
      for (const field of record.fields) out.text(fieldElement(field, context));
      out.text(RECORD_END);
    },
  };
}

function fieldElement(field: Field, context: WriteContext): string {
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
