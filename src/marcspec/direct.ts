/** The fast path: finds fields in a record's index, and reads plain specs from its bytes. */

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

import { compileTagSelector, isPlainTag } from "../model/selector.js";
import { within } from "./ranges.js";
import type { FieldStep, Part, Spec } from "./syntax.js";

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

/** A table of the codes that some parts name, by byte; if they are all subfields, and picked by code alone. */
export function codeTable(parts: readonly Part[]): Uint8Array | undefined {
  const table = new Uint8Array(256);
  for (const { subfield } of parts) {
    if (!subfield || subfield.index) return undefined;
    for (const code of subfield.codes) {
      // A code that is named twice gives its values twice.
      if (code > "~" || table[code.charCodeAt(0)]!++ > 0) return undefined;
    }
  }
  return table;
}

/** HOT. Visits the bytes of each value of a field whose code is in the table. */
export function eachValue(
  packed: Packed,
  number: number,
  codes: Uint8Array,
  visit: (from: number, to: number, number: number) => void,
): void {
  const { bytes } = packed;
  const end = fieldStart(packed, number + 1) - 1;
  for (let at = fieldStart(packed, number), from = -1; at <= end; at++) {
    // The field's terminator ends this loop too.
    while (bytes[at]! > SUBFIELD_DELIMITER) at++;
    if (at < end && bytes[at] !== SUBFIELD_DELIMITER) continue;
    if (from >= 0) visit(from, at, number);
    from = at < end && codes[bytes[++at]!] !== 0 ? at + 1 : -1;
  }
}

/** Visits the bytes of a spec's values. False if the record needs the plain path; then some may have been visited. */
export type Walk = (packed: Packed, visit: (from: number, to: number) => void) => boolean;

/** For a spec of control fields, or of subfields, without conditions. It visits whole values, also for positions. */
export function directWalk({ field, targets }: Spec): Walk | undefined {
  const { characters, indicator, subfield } = targets[0]!;
  const codes = codeTable(targets);
  const isPlain = targets.every(
    (each) => each.subspecs.length === 0 && each.characters === characters,
  );
  if (!isPlain || indicator || (subfield && !codes) || field.tag === "LDR") return undefined;
  const find = fieldFinder(field);
  return (packed, visit) => {
    if (packed.hasStandIns) return false;
    for (const number of find(packed)) {
      if (codes) eachValue(packed, number, codes, visit);
      else if (packed.index[2 * number]! < CONTROL) return false;
      else visit(fieldStart(packed, number), fieldStart(packed, number + 1) - 1);
    }
    return true;
  };
}
