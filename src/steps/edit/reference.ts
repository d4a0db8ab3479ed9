/** What a test or a text refers to: a MARCspec, a part of the field at hand, `value`, or a column. */
import { evaluate, evaluator } from "../../marcspec/evaluate.js";
import type { Spec } from "../../marcspec/syntax.js";

import type { Cursor } from "./cursor.js";
import type { Draft } from "./draft.js";
import { columnKey, type Values } from "./scope.js";

export interface Reference {
  readonly values: Values;
  readonly isIndicator?: boolean;
}

/** A name in braces that is taken for a spec where a row has no such column. `{URL}` is not. */
const SPEC_LIKE = /(?:\d[\dXx.]{2}|LDR)(?=[$^/[{}])|[$^][a-z\d](?=[$/[{}])/y;

export function readSpec(cursor: Cursor, expected: string): Spec {
  const at = cursor.next();
  const { tag, index } = cursor.field(expected);
  if (tag.length > 3 && tag.slice(0, 3) > tag.slice(4))
    throw cursor.error("the range of tags runs backwards", at);
  const spec = cursor.spec({ tag: tag === "ldr" ? "LDR" : tag, index });
  if (/[\p{L}\p{N}]/u.test(cursor.text.charAt(cursor.at))) {
    const loose = cursor.looseCodes();
    if (loose) throw loose;
    if (spec.targets[0]!.subfield)
      throw cursor.error("each subfield code has its own $, as in 245$a$b", cursor.at);
    cursor.at = at;
    throw cursor.expected(expected);
  }
  return spec;
}

/** With `isOwn`, a spec with the tag of the step's target is of the field at hand, as in MARCspec. */
export function readReference(cursor: Cursor, expected: string, isOwn = false): Reference {
  const at = cursor.next();
  const isValue = cursor.word("value");
  const isRelative = !isValue && (cursor.sees("$") || cursor.sees("^"));
  if ((isValue || isRelative) && !cursor.hasField) {
    const advice = `name the tag, as in 650$2; "value", $2 and ^1 belong after "where"`;
    throw cursor.error(`there is no field at hand here: ${advice}`, at);
  }
  if (isValue) return { values: ({ value }) => (value === undefined ? [] : [value]) };
  const spec = isRelative ? cursor.spec({ tag: "..." }) : readSpec(cursor, expected);
  const isIndicator = spec.targets[0]!.indicator !== undefined;
  const { tag, index } = spec.field;
  if (isRelative || (isOwn && !index && cursor.ownTags.includes(tag)))
    return { values: inField(cursor, spec), isIndicator };
  // A `where` asks again for each value of one record.
  const valuesIn = evaluator(spec);
  let last: Draft | undefined;
  let found: readonly string[] = [];
  return {
    values: ({ draft }) => (draft === last ? found : (found = valuesIn((last = draft).record))),
    isIndicator,
  };
}

function inField(cursor: Cursor, spec: Spec): Values {
  cursor.usesField = true;
  return ({ draft, field }) => evaluate(spec, draft.record, [field!]);
}

/** Reads from just after `{` to just after `}`. */
export function readBraced(cursor: Cursor): Values {
  const { columns } = cursor.setting;
  const start = cursor.at;
  const brace = "write {{ for a brace";
  const isSpec = !columns || cursor.match(SPEC_LIKE) !== undefined;
  cursor.at = start;
  const own = isSpec ? readReference(cursor, `a MARCspec such as 245$a (${brace})`) : undefined;
  if (!own) cursor.need(/\s*[^{}"\s][^{}"]*/y, `the name of a column (${brace})`);
  const name = cursor.text.slice(start, cursor.at).trim();
  if (!cursor.take("}")) throw cursor.expected(`"}" (${brace})`);
  if (!columns) return own!.values;
  columns.push({ name, isSpec, ...cursor.placeOf(start - 1) });
  const key = columnKey(name);
  return (scope) => {
    const cell = scope.row?.get(key);
    if (cell === undefined) return own?.values(scope) ?? [];
    return cell === "" ? [] : [cell];
  };
}
