/** The fast path: finds fields in a record's index, and reads plain specs from its bytes. */
import { utf8Text } from "../model/bytes.js";
import {
  CONTROL,
  digitSlot,
  fieldStart,
  type Packed,
  SUBFIELD_DELIMITER,
  TAG_MASK,
  tagKey,
  tagOf,
} from "../model/packed.js";
import { type MarcRecord, packedOf } from "../model/record.js";
import { compileTagSelector, isPlainTag } from "../model/selector.js";
import { cut, within } from "./ranges.js";
import type { FieldStep, Spec } from "./syntax.js";

/** HOT. The function from a record's inside to the numbers of the fields that a step names. */
export function fieldFinder({
  tag,
  index: range,
}: FieldStep): (packed: Packed) => readonly number[] {
  const only = isPlainTag(tag) ? tagKey(tag) : undefined;
  const fits = compileTagSelector(tag);
  const known = new Array<boolean | undefined>(only ? 0 : 0x1000);
  const isNamed = (key: number) => {
    const slot = digitSlot(key);
    return slot < 0 ? fits(tagOf(key)) : (known[slot] ??= fits(tagOf(key)));
  };
  return ({ index }) => {
    const numbers: number[] = [];
    for (let at = 0; at < index.length; at += 2) {
      const key = index[at]! & TAG_MASK;
      if (only ? key === only : isNamed(key)) numbers.push(at >> 1);
    }
    return within(numbers, range);
  };
}

/** HOT. For a spec of control fields, or of subfields without conditions. The reader may decline a record. */
export function directReader({
  field,
  targets,
}: Spec): ((record: MarcRecord) => string[] | undefined) | undefined {
  const { characters } = targets[0]!;
  const codes = targets.map(({ subfield }) => subfield?.codes ?? "").join("");
  const isPlain = targets.every(
    (each) =>
      !each.indicator &&
      !each.subfield?.index &&
      each.subspecs.length === 0 &&
      each.characters === characters,
  );
  // A code that is named twice gives its values twice.
  if (!isPlain || field.tag === "LDR" || /[^!-~]|(.).*\1/.test(codes)) return undefined;
  const wanted = new Uint8Array(256);
  for (const code of codes) wanted[code.charCodeAt(0)] = 1;
  const find = fieldFinder(field);

  return (record) => {
    const packed = packedOf(record);
    if (packed.hasStandIns) return undefined;
    const { bytes, index } = packed;
    const values: string[] = [];
    const take = (from: number, to: number) => {
      const text = utf8Text(bytes, from, to);
      if (characters) values.push(...cut(text, characters));
      else values.push(text);
    };
    for (const number of find(packed)) {
      const end = fieldStart(packed, number + 1) - 1;
      let at = fieldStart(packed, number);
      if (codes === "") {
        if (index[2 * number]! < CONTROL) return undefined;
        take(at, end);
        continue;
      }
      while (at < end) {
        if (bytes[at++] !== SUBFIELD_DELIMITER || !wanted[bytes[at]!]) continue;
        const from = ++at;
        while (at < end && bytes[at] !== SUBFIELD_DELIMITER) at++;
        take(from, at);
      }
    }
    return values;
  };
}
