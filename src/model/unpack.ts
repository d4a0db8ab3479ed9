/** Reads fields out of their packed form. */
import { utf8Text } from "./bytes.js";
import type { Field, Subfield } from "./field.js";
import { CONTROL, fieldStart, type Packed, STAND_IN, tagOf } from "./packed.js";

export type SubfieldVisitor = (value: string, code: string, tag: string) => void;

// While a record's text is split into fields, stand-ins are the lone surrogates DCFD-DCFF.
function packedText({ bytes, hasStandIns }: Packed, start: number, end: number): string {
  let text = "";
  for (let at = start; hasStandIns && at < end; at++) {
    if (bytes[at]! < STAND_IN) continue;
    text += utf8Text(bytes, start, at) + String.fromCharCode(0xdc00 | bytes[at]!);
    start = at + 1;
  }
  return text + utf8Text(bytes, start, end);
}

function restore(text: string): string {
  return text.replace(/\p{Cs}/gu, (unit) => String.fromCharCode(unit.charCodeAt(0) & 0x1f));
}

function characterAt(text: string, at: number): string {
  return (text.charCodeAt(at) & 0xfc00) === 0xd800 ? text.slice(at, at + 2) : text.charAt(at);
}

/** Makes the frozen objects of fields `first` up to `last`. */
export function unpack(packed: Packed, first: number, last: number): Field[] {
  const { index, hasStandIns } = packed;
  const text = packedText(packed, fieldStart(packed, first), fieldStart(packed, last));
  const fields = new Array<Field>(last - first);
  let at = 0;
  let delimiter = text.indexOf("\x1f");
  for (let field = first; field < last; field++) {
    const key = index[2 * field]!;
    const tag = tagOf(key);
    const end = text.indexOf("\x1e", at);
    if (key & CONTROL) {
      const value = text.slice(at, end);
      fields[field - first] = Object.freeze({ tag, value: hasStandIns ? restore(value) : value });
    } else {
      let ind1 = characterAt(text, at);
      let ind2 = characterAt(text, at + ind1.length);
      const subfields: Subfield[] = [];
      while (delimiter >= 0 && delimiter < end) {
        let code = characterAt(text, delimiter + 1);
        const start = delimiter + 1 + code.length;
        delimiter = text.indexOf("\x1f", start);
        let value = text.slice(start, delimiter >= 0 && delimiter < end ? delimiter : end);
        if (hasStandIns) [code, value] = [restore(code), restore(value)];
        subfields.push(Object.freeze({ code, value }));
      }
      if (hasStandIns) [ind1, ind2] = [restore(ind1), restore(ind2)];
      fields[field - first] = Object.freeze({
        tag,
        ind1,
        ind2,
        subfields: Object.freeze(subfields),
      });
    }
    at = end + 1;
  }
  return fields;
}

/** HOT. Calls `visit` for every subfield of a record without stand-ins, and makes no objects. */
export function visitSubfields(packed: Packed, visit: SubfieldVisitor): void {
  const { index } = packed;
  const text = utf8Text(packed.bytes, packed.start, packed.end);
  let delimiter = text.indexOf("\x1f");
  for (let entry = 0, end = -1; delimiter >= 0; entry += 2) {
    const tag = tagOf(index[entry]!);
    end = text.indexOf("\x1e", end + 1);
    while (delimiter >= 0 && delimiter < end) {
      const code = characterAt(text, delimiter + 1);
      const start = delimiter + 1 + code.length;
      delimiter = text.indexOf("\x1f", start);
      visit(text.slice(start, delimiter >= 0 && delimiter < end ? delimiter : end), code, tag);
    }
  }
}
