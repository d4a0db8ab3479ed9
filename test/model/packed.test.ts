// The cursor and the editor of the packed form, against plain lists of fields.
import fc from "fast-check";
import { expect, test } from "vitest";
import { utf8Text } from "../../src/model/bytes.js";
import { unescapeDelimiter } from "../../src/model/delimiters.js";
import {
  FieldCursor,
  FieldEditor,
  packFields,
  unpackFields,
} from "../../src/model/packed/index.js";
import { SEED } from "../support/mutate.js";
import { records } from "../support/records.js";

const fields = records(true).map((record) => record.fields);
const settings = { seed: SEED, numRuns: 500 };

function fieldAtCursor(cursor) {
  const { bytes, tag, start, end } = cursor;
  const text = (from, to) => utf8Text(bytes.slice(from, to).map(unescapeDelimiter));
  if (cursor.isControl) return { tag, value: text(start, end) };
  const middle = cursor.characterEnd(start);
  const subfields = [];
  while (cursor.nextSubfield()) {
    const { codeStart, valueStart, valueEnd } = cursor;
    subfields.push({ code: text(codeStart, valueStart), value: text(valueStart, valueEnd) });
  }
  const [ind1, ind2] = [text(start, middle), text(middle, cursor.characterEnd(middle))];
  return { tag, ind1, ind2, subfields };
}

test("a cursor meets every part of every field", () => {
  const property = fc.property(fields, (expected) => {
    const found = [];
    for (const cursor = new FieldCursor(packFields(expected)); cursor.next();)
      found.push(fieldAtCursor(cursor));
    expect(found).toEqual(expected);
  });
  fc.assert(property, settings);
});

/** Puts `added` in the place of every field whose number is a multiple of `step`, or before it. */
function replaceFields(editor, list, { step, added, removes }) {
  const isChosen = (number) => number % step === 0;
  const packed = added.length > 0 ? packFields(added) : undefined;
  const splices = list.map((_, from) => ({ from, to: from + Number(removes), fields: packed }));
  editor.spliceFields(splices.filter(({ from }) => isChosen(from)));
  return list.flatMap((field, at) => (!isChosen(at) ? field : removes ? added : [...added, field]));
}

/** Puts `text` in the place of each value in those fields, or before it. */
function replaceValues(editor, list, { step, text, removes }) {
  const splices = [];
  for (const cursor = new FieldCursor(editor.fields); cursor.next();) {
    while (cursor.number % step === 0 && cursor.nextSubfield()) {
      const { number, valueStart, valueEnd } = cursor;
      splices.push({ number, from: valueStart, to: removes ? valueEnd : valueStart, text });
    }
  }
  editor.spliceText(splices);
  const changed = ({ code, value }) => ({ code, value: removes ? text : text + value });
  return list.map((field, at) =>
    at % step || !field.subfields ? field : { ...field, subfields: field.subfields.map(changed) },
  );
}

test("an editor changes its own copy, and never what it was given or has shared", () => {
  const edit = fc.record({
    apply: fc.constantFrom(replaceFields, replaceValues),
    step: fc.integer({ min: 1, max: 4 }),
    added: fields.map((list) => list.slice(0, 3)),
    text: fc.constantFrom("", "a", "é\x1f\x1e", "long ".repeat(40)),
    removes: fc.boolean(),
    shares: fc.boolean(),
  });
  const property = fc.property(fields, fc.array(edit, { maxLength: 4 }), (original, edits) => {
    const kept = [[packFields(original), original]];
    const editor = new FieldEditor(kept[0][0]);
    let list = original;
    for (const each of edits) {
      list = each.apply(editor, list, each);
      // Whatever is packed next may lie right behind the editor's copy.
      kept.push([packFields(original), original]);
      expect(unpackFields(editor.fields)).toEqual(list);
      if (each.shares) kept.push([editor.share(), list]);
    }
    for (const [packed, expected] of kept) expect(unpackFields(packed)).toEqual(expected);
  });
  fc.assert(property, settings);
});
