/** Runs a change over each value that a target names. */
import { codeTable, eachValue, fieldFinder } from "../../marcspec/direct.js";
import { utf8Bytes, utf8Text } from "../../model/bytes.js";
import type { Cursor } from "./cursor.js";
import type { TextEdit } from "./draft.js";
import { changeFields } from "./fields.js";
import { type Action, everywhere, focus } from "./scope.js";
import { changeSlots, slotsOf, type Spread, type ValueChange } from "./slots.js";
import type { Target } from "./target.js";

/** With `prefix`, the change puts that text before each value that lacks it, and no more. */
export function changeValues(
  cursor: Cursor,
  target: Target,
  spread: Spread,
  change: ValueChange,
  prefix = "",
): Action {
  const plain: Action = (scope, where) =>
    changeFields(scope.draft, target, (field, parts) =>
      changeSlots(scope, where, field, slotsOf(field, parts, spread), change),
    );
  const [spec, another] = target.specs;
  const codes = target.kind === "subfields" && !another && codeTable(spec!.targets);
  if (!codes) return plain;
  const find = fieldFinder(spec!.field);
  const ascii = /^[ -~]+$/.test(prefix) ? utf8Bytes(prefix) : undefined;

  // HOT. Makes no field objects. Whether the step needs them is known once its `where` has been read.
  return (scope, where) => {
    const { packed } = scope.draft;
    if (cursor.usesField || packed.hasStandIns) return plain(scope, where);
    const edits: TextEdit[] = [];
    const visit = (from: number, to: number, number: number) => {
      if (ascii && where === everywhere && lacksPrefix(packed.bytes, from, ascii))
        return void edits.push({ number, from, to: from, text: ascii });
      const own = focus(scope, undefined, utf8Text(packed.bytes, from, to));
      const text = where(own) ? change(own) : undefined;
      if (text !== undefined && text !== own.value) edits.push({ number, from, to, text });
    };
    for (const number of find(packed)) eachValue(packed, number, codes, visit);
    return scope.draft.withTexts(edits);
  };
}

/** Whether the bytes alone show it: the value differs at an ASCII character, or ends there. */
function lacksPrefix(bytes: Uint8Array, from: number, prefix: Uint8Array): boolean {
  let at = 0;
  while (at < prefix.length && bytes[from + at] === prefix[at]) at++;
  return at < prefix.length && bytes[from + at]! < 0x80;
}
