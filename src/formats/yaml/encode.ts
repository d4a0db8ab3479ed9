/** Every value is quoted, so that `010`, `no` and `1e3` are strings to any version of YAML. */
import { C1_CONTROL, NONCHARACTER } from "../../bytes/kernel-memory.js";
import {
  CODE,
  type Fallback,
  IND1,
  IND2,
  type Layout,
  LEADER,
  stencilFor,
  TAG,
} from "../../bytes/stencil.js";
import { isDataField } from "../../model/field.js";
import { fieldStart } from "../../model/packed.js";
import { packedOf } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";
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

const LAYOUT: Layout = {
  record: [opening(LEADER), "\n", ""],
  control: [`${item(TAG)} "`, '"'],
  data: [item(TAG) + indicators(IND1, IND2) + subfield(CODE), `"${subfield(CODE)}`, '"'],
  escapeValue: escape,
  escapeName: escape,
  escapeCode,
  refused: C1_CONTROL | NONCHARACTER,
};

const plain: Fallback = {
  /** U+2028, U+2029 and U+FEFF, for which the stencil has no flag. */
  keeps(packed, field) {
    const { bytes } = packed;
    for (
      let at = fieldStart(packed, field) + 2, end = fieldStart(packed, field + 1);
      at < end;
      at++
    ) {
      if (bytes[at]! < 0xa8) continue;
      const last = (bytes[at - 2]! << 16) | (bytes[at - 1]! << 8) | bytes[at]!;
      if ((last | 1) === 0xe280a9 || last === 0xefbbbf) return true;
    }
    return false;
  },
  write(packed, number, out) {
    const field = unpack(packed, number, number + 1)[0]!;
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
  const stencil = stencilFor(context, "yaml", () => LAYOUT);
  return {
    encode(record, out) {
      if (stencil(record, out, plain)) return;
      const packed = packedOf(record);
      out.text(opening(escape(record.leader)));
      for (let field = 0; 2 * field < packed.index.length; field++) plain.write(packed, field, out);
      out.text(packed.index.length === 0 ? " []\n" : "\n");
    },
  };
}
