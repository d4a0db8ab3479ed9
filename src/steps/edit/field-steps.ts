/** The steps that add and remove fields and subfields: add, delete and unique. */
import { SHELL_ADVICE } from "../../marcspec/parse.js";
import { finalMark, unpairedBrackets, withFinalMark } from "../../marc21/punctuation.js";
import { type Field, isDataField, type Subfield } from "../../model/field.js";
import { packFields } from "../../model/packed/index.js";
import { isPlainTag } from "../../model/selector.js";
import { composed } from "../pattern.js";
import { changeFields, identity, removeFields } from "./fields.js";
import type { ScriptParser } from "./parser.js";
import { type Action, everywhere, type Scope } from "./scope.js";
import { chosenSlots, type Slot, without } from "./slots.js";
import { fieldKind, readTarget, type StepTarget } from "./target.js";
import { readText, type Text } from "./text.js";

const WHOLE = [{}];

export function readDelete(parser: ScriptParser): Action {
  const target = readTarget(parser, ["fields", "subfields"]);
  const keepsMarks = target.kind === "subfields" && parser.word("keeping");
  if (keepsMarks) parser.needWord("punctuation");
  return (scope, where) =>
    target.kind === "fields" && where === everywhere
      ? removeFields(scope.edited, target)
      : changeFields(scope.edited, target, (field, parts) => {
          const slots = chosenSlots(scope, where, field, parts);
          return without(keepsMarks ? withMarksMovedBack(field, slots) : field, slots);
        });
}

/**
 * Puts the mark that ends each of these subfields at the end of the text before it that stays. A
 * bracket whose partner stays goes to that text too, or to the next.
 */
function withMarksMovedBack(field: Field, slots: readonly Slot[]): Field {
  if (slots.length === 0 || !isDataField(field)) return field;
  const deleted = new Set(slots.map(({ place }) => place));
  const isText = ({ code, value }: Subfield) => /\p{L}/u.test(code) && value.trim() !== "";
  const subfields = [...field.subfields];
  const last = subfields.findLastIndex(isText);
  /** The latest text that stays, and all that has been deleted after it. */
  let before: (Subfield & { place: number }) | undefined;
  let gone = "";
  for (const [place, subfield] of field.subfields.entries()) {
    if (!isText(subfield)) continue;
    if (!deleted.has(place)) {
      subfields[place] = { code: subfield.code, value: unpairedBrackets(gone)[1] + subfield.value };
      [before, gone] = [{ ...subfields[place], place }, ""];
      continue;
    }
    gone += subfield.value;
    if (!before) continue;
    const mark = finalMark(subfield.value);
    const [closing] = unpairedBrackets(gone);
    // At the end of the field, the earlier text's own mark would introduce nothing.
    if (!mark && !closing && place !== last) continue;
    const text = closing ? withFinalMark(before.value, "") + closing : before.value;
    subfields[before.place] = { code: before.code, value: withFinalMark(text, mark) };
  }
  return { ...field, subfields };
}

export function readUnique(parser: ScriptParser): Action {
  const target = readTarget(parser, ["fields"]);
  return (scope, where) => {
    const seen = new Set<string>();
    return changeFields(scope.edited, target, (field) => {
      if (chosenSlots(scope, where, field, WHOLE).length === 0) return field;
      return seen.size < seen.add(identity(field)).size ? field : undefined;
    });
  };
}

export function readAdd(parser: ScriptParser): Action {
  const target = readTarget(parser, ["fields", "subfields"]);
  if (target.kind === "subfields") return readAddSubfield(parser, target);
  parser.hasField = false;
  const { make, isConstant } = readNewField(parser, oneTag(parser, target));
  const prepare = (field: Field | undefined) =>
    field && { packed: packFields([field]), key: identity(field) };
  let added: ReturnType<typeof prepare>;
  return (scope) => {
    const { edited } = scope;
    if (!isConstant || !added) added = prepare(make(scope));
    if (!added) return edited;
    for (const { number } of target.pick(edited.packed))
      if (identity(edited.field(number)) === added.key) return edited;
    return edited.withNew(added.packed);
  };
}

function readAddSubfield(parser: ScriptParser, target: StepTarget): Action {
  const code = oneCode(parser, target);
  const text = readText(parser);
  const placeIn = readPlace(parser);
  return (scope, where) =>
    changeFields(scope.edited, target, (field) => {
      const [slot] = chosenSlots(scope, where, field, WHOLE);
      const value = slot && text.fill({ ...scope, field, value: slot.value });
      if (value === undefined || !isDataField(field)) return field;
      const isThere = field.subfields.some(
        (each) => each.code === code && composed(each.value) === composed(value),
      );
      if (isThere) return field;
      const subfields = [...field.subfields];
      // MARC 21 has $6 first.
      const least = subfields[0]?.code === "6" ? 1 : 0;
      subfields.splice(Math.max(least, placeIn(subfields)), 0, { code, value });
      return { ...field, subfields };
    });
}

/** Reads where a new subfield goes: first, before the first of a code, after its last, or last. */
function readPlace(parser: ScriptParser): (subfields: readonly Subfield[]) => number {
  const word = ["first", "before", "after"].find((each) => parser.option(each));
  if (word === undefined) return ({ length }) => length;
  if (word === "first") return () => 0;
  if (!parser.symbol("$")) throw parser.expected("a subfield, such as $a", SHELL_ADVICE);
  const named = parser.subfieldCode();
  if (parser.isAt(/[^\s]/y)) throw parser.expected("one subfield code, and then a blank");
  const isNamed = ({ code }: Subfield) => code === named;
  return (subfields) => {
    if (!subfields.some(isNamed)) return subfields.length;
    return word === "before" ? subfields.findIndex(isNamed) : subfields.findLastIndex(isNamed) + 1;
  };
}

interface NewField {
  /** Undefined if all its texts name missing values. */
  readonly make: (scope: Scope) => Field | undefined;
  readonly isConstant: boolean;
}

function readNewField(parser: ScriptParser, tag: string): NewField {
  const kind = fieldKind(parser, tag);
  parser.next();
  const indicators = parser.match(/[\da-z#\\|]{2}(?![^\s$])/iy)?.replace(/[#\\]/g, " ");
  if (indicators === undefined) {
    const both = "two indicators, such as 10 or ## (# is a blank)";
    if (kind === "data") throw parser.expected(both);
    const text = readText(parser, kind ? {} : { expected: `${both}, or text in double quotes` });
    const make = (scope: Scope) => {
      const value = text.fill(scope);
      return value === undefined ? undefined : { tag, value };
    };
    return { make, isConstant: text.constant !== undefined };
  }
  const texts: (readonly [string, Text])[] = [];
  while (parser.symbol("$")) texts.push([parser.subfieldCode(), readText(parser)]);
  if (texts.length === 0) throw parser.expected(`a subfield, such as $a "Text"`, SHELL_ADVICE);
  const make = (scope: Scope) => {
    const subfields: Subfield[] = [];
    for (const [code, text] of texts) {
      const value = text.fill(scope);
      if (value !== undefined) subfields.push({ code, value });
    }
    if (subfields.length === 0) return undefined;
    return { tag, ind1: indicators[0]!, ind2: indicators[1]!, subfields };
  };
  return { make, isConstant: texts.every(([, text]) => text.constant !== undefined) };
}

/** The tag for a new field. */
export function oneTag(parser: ScriptParser, { specs, at }: StepTarget): string {
  const { tag, index } = specs[0]!.field;
  if (specs.length === 1 && !index && isPlainTag(tag)) return tag;
  throw parser.error("expected one whole tag for the new field, such as 590", at);
}

/** The code for a new subfield. */
export function oneCode(
  parser: ScriptParser,
  { specs, at }: Pick<StepTarget, "specs" | "at">,
): string {
  const steps = specs.flatMap(({ targets }) => targets.map(({ subfield }) => subfield));
  const code = steps[0]?.codes ?? "";
  if ([...code].length === 1 && steps.every((step) => step?.codes === code && !step.index))
    return code;
  throw parser.error("expected one code for the new subfield, as in 040$d", at);
}
