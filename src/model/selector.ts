import { MarcError } from "./diagnostic.js";
import { describeValue, type Field, isDataField, isList, isTag } from "./field.js";

/** `"245"`, `"6.."`, `"6XX"`, `"600-699"`, a RegExp on the tag, or a list of these. */
export type TagSelector = string | RegExp | readonly TagSelector[];

/** A whole value, a part of one, or a pattern. */
export type ValueMatcher = string | RegExp | { readonly includes: string };

/** Every condition that is given must hold. */
export interface FieldQuery {
  readonly tag?: TagSelector;
  readonly ind1?: string | RegExp;
  readonly ind2?: string | RegExp;
  /** Codes that the field must all have: `"ax"` or `["a", "x"]`. */
  readonly has?: string | readonly string[];
  /** For each code, some subfield with that code must match. */
  readonly subfields?: { readonly [code: string]: ValueMatcher };
}

/** Picks fields. A list picks those that any of its members picks. */
export type Selector =
  string | RegExp | FieldQuery | ((field: Field) => boolean) | readonly Selector[];

/** A selector ready to run. It calls `field` only when the tag alone does not decide. */
export type FieldTest = (tag: string, field: () => Field) => boolean;

/** Whether a selector is one literal tag. */
export function isPlainTag(selector: Selector): selector is string {
  return isTag(selector) && wildcardsOf(selector) === undefined;
}

// X is a wildcard only among digits, so that lettered tags such as TAX stay selectable.
function wildcardsOf(pattern: string): string | undefined {
  if (/^[\dXx.]+$/.test(pattern) && /\D/.test(pattern)) return "Xx.";
  return pattern.includes(".") ? "." : undefined;
}

export function compileTagSelector(selector: TagSelector): (tag: string) => boolean {
  if (selector instanceof RegExp) return (tag) => matchesValue(tag, selector);
  if (isList(selector)) {
    const tests = selector.map(compileTagSelector);
    return (tag) => tests.some((test) => test(tag));
  }
  if (isTag(selector)) {
    const wildcards = wildcardsOf(selector) ?? "";
    const fits = (tag: string, at: number) =>
      tag[at] === selector[at] || wildcards.includes(selector[at]!);
    return (tag) => fits(tag, 0) && fits(tag, 1) && fits(tag, 2);
  }
  const [, low, high] = /^(\d{3})-(\d{3})$/.exec(selector) ?? [];
  if (low !== undefined && high !== undefined && low <= high) {
    return (tag) => tag >= low && tag <= high && /^\d{3}$/.test(tag);
  }
  throw badSelector(selector);
}

export function compileSelector(selector: Selector): FieldTest {
  if (typeof selector === "string" || selector instanceof RegExp)
    return compileTagSelector(selector);
  if (typeof selector === "function") return (_, field) => selector(field());
  if (isList(selector)) {
    const tests = selector.map(compileSelector);
    return (tag, field) => tests.some((test) => test(tag, field));
  }
  if (typeof selector !== "object" || selector === null) throw badSelector(selector);
  return compileQuery(selector);
}

function compileQuery(query: FieldQuery): FieldTest {
  const { tag: tags, ind1, ind2, has, subfields, ...others } = query;
  // A mistyped key would otherwise select everything, and `remove` would take it all.
  const [stray] = Object.keys(others);
  if (stray !== undefined) {
    throw new MarcError(
      "BAD_SELECTOR",
      `a selector has tag, ind1, ind2, has and subfields, not "${stray}"`,
    );
  }
  const fitsTag = tags === undefined ? () => true : compileTagSelector(tags);
  if ((ind1 ?? ind2 ?? has ?? subfields) === undefined) return fitsTag;
  const wanted = Object.entries(subfields ?? {});
  for (const code of has ?? []) wanted.push([code, { includes: "" }]);
  return (tag, getField) => {
    if (!fitsTag(tag)) return false;
    const field = getField();
    return (
      isDataField(field) &&
      (ind1 === undefined || matchesValue(field.ind1, ind1)) &&
      (ind2 === undefined || matchesValue(field.ind2, ind2)) &&
      wanted.every(([code, matcher]) =>
        field.subfields.some(
          (subfield) => subfield.code === code && matchesValue(subfield.value, matcher),
        ),
      )
    );
  };
}

export function matchesValue(value: string, matcher: ValueMatcher): boolean {
  if (typeof matcher === "string") return value === matcher;
  // Unlike `test`, `search` keeps no position between calls on a global RegExp.
  return "includes" in matcher ? value.includes(matcher.includes) : value.search(matcher) >= 0;
}

function badSelector(selector: unknown): MarcError {
  const forms = `a tag ("245"), a pattern ("6XX") or a range ("600-699")`;
  return new MarcError("BAD_SELECTOR", `${describeValue(selector)} is not ${forms}`);
}
