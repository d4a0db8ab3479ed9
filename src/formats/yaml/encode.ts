/** Every scalar is quoted, so that `010`, `no` and `1e3` are strings to any version of YAML. */
import { type Field, isDataField } from "../../model/field.js";
import type { CodecEncoder } from "../codec.js";

export function yamlEncoder(): CodecEncoder {
  return {
    encode({ leader, fields }, out) {
      const list = fields.map(fieldItem).join("") || " []";
      out.text(`---\nleader: ${scalar(leader)}\nfields:${list}\n`);
    },
  };
}

function fieldItem(field: Field): string {
  const start = `\n  - ${scalar(field.tag)}:`;
  if (!isDataField(field)) return `${start} ${scalar(field.value)}`;
  const items = field.subfields.map(
    // YAML 1.1 reads a bare y or n as a boolean.
    ({ code, value }) =>
      `\n        - ${/[a-mo-xz]/.test(code) ? code : scalar(code)}: ${scalar(value)}`,
  );
  const indicators = `\n      ind1: ${scalar(field.ind1)}\n      ind2: ${scalar(field.ind2)}`;
  return `${start}${indicators}\n      subfields:${items.join("") || " []"}`;
}

/** A JSON string, with escapes also for what YAML forbids or takes for a line end. */
function scalar(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
