/** Every value is quoted, so that `010`, `no` and `1e3` are strings to any version of YAML. */
import { type Fallback, templateWriter } from "../../kernels/template-writer.js";
import { CODE, IND1, IND2, LEADER, TAG, type Template } from "../../kernels/template.js";
import { isDataField } from "../../model/field.js";
import { FieldCursor } from "../../model/packed/index.js";
import { packedOf } from "../../model/record.js";
import type { CodecEncoder, WriteContext } from "../codec.js";

/** As in a JSON string, and also what YAML forbids or takes for a line end. */
function escape(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(
      /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
}

/** YAML 1.1 reads a bare y or n as a boolean. */
const escapeCode = (code: string) => (/^[a-mo-xz]$/.test(code) ? code : `"${escape(code)}"`);

const opening = (leader: string) => `---\nleader: "${leader}"\nfields:`;
const item = (tag: string) => `\n  - "${tag}":`;
const indicators = (ind1: string, ind2: string) =>
  `\n      ind1: "${ind1}"\n      ind2: "${ind2}"\n      subfields:`;
const subfield = (key: string) => `\n        - ${key}: "`;

const TEMPLATE: Template = {
  record: [opening(LEADER), "\n", ""],
  control: [`${item(TAG)} "`, '"'],
  data: [item(TAG) + indicators(IND1, IND2) + subfield(CODE), `"${subfield(CODE)}`, '"'],
  escapeValue: escape,
  escapeName: escape,
  escapeCode,
  refuses: ["c1Control", "noncharacter", "lineSeparator"],
};

const plain: Fallback = {
  write(cursor, out) {
    const field = cursor.field();
    const put = (before: string, value: string) => {
      out.text(before);
      // A piece at a time, so that a huge value is not copied whole.
      for (const [piece] of value.matchAll(/[^]{1,999}/gu)) out.text(escape(piece));
      out.text('"');
    };
    out.text(item(escape(field.tag)));
    if (!isDataField(field)) return put(' "', field.value);
    out.text(indicators(escape(field.ind1), escape(field.ind2)));
    if (field.subfields.length === 0) out.text(" []");
    for (const { code, value } of field.subfields) put(subfield(escapeCode(code)), value);
  },
};

export function yamlEncoder(context: WriteContext): CodecEncoder {
  const template = templateWriter(context, "yaml", () => TEMPLATE);
  return {
    encodeRun: template?.writeRun,
    encode(record, out) {
      if (template?.write(record, out, plain)) return;
      const packed = packedOf(record);
      out.text(opening(escape(record.leader)));
      for (const cursor = new FieldCursor(packed); cursor.next();) plain.write(cursor, out);
      out.text(packed.count === 0 ? " []\n" : "\n");
    },
  };
}
