/** The steps that change values where they stand: set, replace, prefix, suffix and lookup. */
import type { Part } from "../../marcspec/syntax.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import { type DataField, isDataField, type Subfield } from "../../model/field.js";
import { composed } from "../pattern.js";
import { changeValues } from "./change-values.js";
import type { Cursor } from "./cursor.js";
import { changeFields } from "./fields.js";
import { type Action, focus, type Scope } from "./scope.js";
import { groupCount, patternReplacer, replaceText } from "./search.js";
import { changeSlots, misfit, slotsOf, type Spread, type ValueChange } from "./slots.js";
import { ANY_KIND, readTarget, refuseDataFields } from "./target.js";
import { readPattern, readText } from "./text.js";

const every: Spread = ({ subfields }) => subfields.map((_, place) => place);
const none: Spread = () => [];

export function readSet(cursor: Cursor): Action {
  const target = readTarget(cursor, ANY_KIND);
  refuseDataFields(cursor, target);
  const text = readText(cursor);
  for (const { field, targets } of target.specs) {
    for (const part of targets) {
      const fault = text.constant !== undefined && misfit(field.tag === "LDR", part, text.constant);
      if (fault) throw cursor.error(fault, text.at);
    }
  }
  const fill = (scope: Scope) => text.fill(scope);
  return (scope, where) =>
    changeFields(scope.draft, target, (field, parts) => {
      const changed = changeSlots(scope, where, field, slotsOf(field, parts, none), fill);
      if (target.kind !== "subfields" || !isDataField(changed)) return changed;
      const lacking = lackingCodes(changed, parts);
      const own = focus(scope, field, undefined);
      const value = lacking.length > 0 && where(own) ? fill(own) : undefined;
      if (value === undefined) return changed;
      const added = lacking.map((code): Subfield => ({ code, value }));
      return { ...changed, subfields: [...changed.subfields, ...added] };
    });
}

function lackingCodes({ subfields }: DataField, parts: readonly Part[]): string[] {
  // $a[1] names a second $a, which one more subfield would not be.
  const named = parts.flatMap(({ subfield }) =>
    (subfield!.index?.from ?? 0) > 0 ? [] : [...subfield!.codes],
  );
  return [...new Set(named)].filter((code) => !subfields.some((each) => each.code === code));
}

export function readReplace(cursor: Cursor): Action {
  const target = readValuesTarget(cursor);
  const pattern = readPattern(cursor);
  const expected = "the new text in double quotes";
  if (pattern) {
    const text = readText(cursor, { expected, groups: groupCount(pattern) });
    const replace = patternReplacer(pattern);
    return changeValues(cursor, target, every, (scope) =>
      scope.value === undefined
        ? undefined
        : replace(scope.value, (group) => text.fill(scope, group)),
    );
  }
  const old = readText(cursor, { expected: `"old text" or a /pattern/`, isSought: true });
  if (old.constant === "") throw cursor.error("expected some text to look for", old.at);
  const text = readText(cursor, { expected });
  return changeValues(cursor, target, every, (scope) => {
    const [sought, given] = [old.fill(scope), text.fill(scope)];
    if (scope.value === undefined || sought === undefined || given === undefined) return undefined;
    return replaceText(scope.value, sought, given);
  });
}

export function readAffix(cursor: Cursor, side: "prefix" | "suffix"): Action {
  const target = readTarget(cursor, ["fields", "subfields"]);
  const text = readText(cursor);
  const isLettered = ({ code }: Subfield) => /\p{L}/u.test(code);
  const outermost: Spread = ({ subfields }) => {
    const place = subfields[side === "prefix" ? "findIndex" : "findLastIndex"](isLettered);
    return place < 0 ? [] : [place];
  };
  const change: ValueChange = (scope) => {
    const [value, affix] = [scope.value!, text.fill(scope)];
    if (affix === undefined) return undefined;
    if (side === "prefix")
      return composed(value).startsWith(composed(affix)) ? value : affix + value;
    return composed(value).endsWith(composed(affix)) ? value : value + affix;
  };
  return changeValues(cursor, target, outermost, change, side === "prefix" ? text.constant : "");
}

export function readLookup(cursor: Cursor): Action {
  const target = readValuesTarget(cursor);
  cursor.needWord("in");
  const name = readText(cursor, { expected: "a file's name in double quotes", isSought: true });
  if (!name.constant) throw cursor.error("expected a file's name, with nothing filled in", name.at);
  let pairs;
  try {
    pairs = cursor.setting.table?.(name.constant);
  } catch (error) {
    if (!(error instanceof MarcError)) throw error;
    throw cursor.error(`${name.constant}: ${error.message}`, name.at);
  }
  if (!pairs) throw cursor.error(`no table named ${quote(name.constant)} was given`, name.at);
  const table = new Map<string | undefined, string>();
  for (const [old, given] of pairs) table.set(old.normalize(), given);
  return changeValues(cursor, target, every, ({ value }) => {
    const key = value && composed(value);
    return table.get(key) ?? table.get(key?.trim());
  });
}

/** Any target, but for positions in a data field, which would count through its subfields. */
function readValuesTarget(cursor: Cursor) {
  const target = readTarget(cursor, ANY_KIND);
  if (target.kind === "positions") refuseDataFields(cursor, target);
  return target;
}
