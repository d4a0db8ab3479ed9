import { type Field, isDataField } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";
import { subfieldValues } from "../model/subfields.js";
import type { Comparison, FieldStep, Part, Range, Spec, Term } from "./syntax.js";

/** A whole value, and its place among the subfields of its field. */
interface Value {
  readonly text: string;
  readonly place: number;
}

/** What a subspec is asked about. */
interface Focus {
  readonly record: MarcRecord;
  readonly field: Field;
  readonly text: string;
}

export function evaluate({ field: step, targets }: Spec, record: MarcRecord): string[] {
  const results: string[] = [];
  for (const field of fieldsOf(record, step)) {
    const found: Value[] = [];
    for (const target of targets) {
      for (const { text, place } of valuesOf(field, target)) {
        const isMet = (comparison: Comparison) => holds(comparison, { record, field, text });
        if (!target.subspecs.every((subspec) => subspec.some(isMet))) continue;
        for (const piece of cut(text, target.characters)) found.push({ text: piece, place });
      }
    }
    for (const { text } of found.sort((a, b) => a.place - b.place)) results.push(text);
  }
  return results;
}

function fieldsOf(record: MarcRecord, { tag, index }: FieldStep): readonly Field[] {
  return within(tag === "LDR" ? [{ tag, value: record.leader }] : record.getAll(tag), index);
}

function valuesOf(field: Field, { indicator, subfield }: Part): Value[] {
  if (!isDataField(field)) return indicator || subfield ? [] : [{ text: field.value, place: 0 }];
  if (indicator) return [{ text: field[indicator], place: 0 }];
  if (!subfield) return [{ text: subfieldValues(field).join(" "), place: 0 }];
  // $a-c stands for $a$b$c, so an index counts the occurrences of each code apart.
  const values: Value[] = [];
  for (const wanted of subfield.codes) {
    const occurrences: Value[] = [];
    field.subfields.forEach(({ code, value }, place) => {
      if (code === wanted) occurrences.push({ text: value, place });
    });
    for (const value of within(occurrences, subfield.index)) values.push(value);
  }
  return values;
}

function within<Item>(items: readonly Item[], range: Range | undefined): readonly Item[] {
  return range ? items.slice(range.from, range.to < 0 ? undefined : range.to + 1) : items;
}

/** The characters in the range as one string, or no string if there are none. */
function cut(text: string, range: Range | undefined): string[] {
  if (!range) return [text];
  const piece = within([...text], range).join("");
  return piece === "" ? [] : [piece];
}

function holds({ left, operator, right }: Comparison, focus: Focus): boolean {
  const lefts = termValues(left, focus);
  // The specification makes a comparison false when its left side has no data, even for != and !~.
  if (lefts.length === 0) return false;
  const rights = termValues(right, focus);
  const isNegated = operator.startsWith("!");
  if (operator === "?" || operator === "!") return isNegated === (rights.length === 0);
  const fits = (whole: string) =>
    operator.endsWith("=") ? rights.includes(whole) : rights.some((part) => whole.includes(part));
  return isNegated !== lefts.some(fits);
}

function termValues(term: Term, focus: Focus): string[] {
  if (term.scope === "literal") return [term.text];
  if (term.scope === "value") return cut(focus.text, term.characters);
  const fields = term.scope === "field" ? [focus.field] : fieldsOf(focus.record, term.field);
  return fields
    .flatMap((field) => valuesOf(field, term.part))
    .flatMap(({ text }) => cut(text, term.part.characters));
}
