/**
 * Checks a user's Avram schema, and copies it in the one spelling that `Rules` reads. What it does not
 * say stays unsaid, so that the copy can be laid over another schema. Schemas in circulation follow
 * several versions of the language, so older spellings (`historical-codes`, `repeatableContent`) count.
 */
import { quote } from "../model/diagnostic.js";
import { isList, isTag } from "../model/field.js";
import {
  ACROSS_FIELDS,
  type AvramCode,
  type AvramField,
  type AvramSchema,
  type AvramSubfield,
  type AvramValue,
} from "./avram.js";
import { widthOf } from "./compile.js";
import {
  allowFill,
  fieldOfKey,
  mendCodes,
  mendFields,
  mendPattern,
  typeOfKey,
} from "./published.js";
import { SchemaNode } from "./schema-node.js";

type CodeTable = Record<string, AvramCode>;

/** Throws `BAD_RULES`, with the path to the fault. */
export function readSchema(schema: unknown): AvramSchema {
  const root = new SchemaNode(schema);
  if (root.get("fields").isAbsent) throw root.get("fields").mustBe("an object of fields by tag");
  const fields = table<AvramField>([]);
  for (const [node, status] of listed(root, "fields")) {
    const { tag, type } = fieldOfKey(node.key);
    if (!isTag(tag)) throw node.error("is not named by a tag of three characters");
    const field = { ...readField(node), ...status };
    if (type === undefined) fields[tag] = field;
    else ((fields[tag] ??= { repeatable: tag === "007" }).types ??= table([]))[type] = field;
  }
  if (root.text("family") === "marc") mendFields(fields);
  if (!root.get("fields").get("LEADER").isAbsent) allowFill(fields);
  const lists = root.get("codelists").children();
  const rules = root.get("rules").value;
  return {
    fields,
    codelists: table(
      lists.flatMap((list) => {
        if (list.get("codes").isAbsent) return [];
        return [[list.key, said({ title: list.text("title"), codes: codeTable(list, "codes") })]];
      }),
    ),
    ...(isList(rules) && rules.includes(ACROSS_FIELDS) && { rules: [ACROSS_FIELDS] }),
  };
}

/** The former entries of a list, and then the current ones, which take their place. */
function listed(owner: SchemaNode, name: string): [SchemaNode, AvramSubfield][] {
  const former = ["historical", "deprecated"].flatMap((word) =>
    owner.get(`${word}-${name}`).children(),
  );
  const current = owner.get(name).children();
  return [
    ...former.map((node): [SchemaNode, AvramSubfield] => [
      node,
      { deprecated: true, required: false },
    ]),
    ...current.map((node): [SchemaNode, AvramSubfield] => [node, {}]),
  ];
}

function readField(node: SchemaNode): AvramField {
  if (isTag(node.key) && node.key !== "LDR") node.agree("tag", node.key);
  for (const key of ["occurrence", "counter"])
    if (!node.get(key).isAbsent) throw node.get(key).error("is for PICA, and has no use in MARC");
  const hasSubfields = !node.get("subfields").isAbsent;
  const [indicator1, indicator2] = ["indicator1", "indicator2"].map((key) => {
    if (node.key === "LDR" && !node.get(key).isAbsent)
      throw node.get(key).error("cannot be, since the leader has no indicators");
    return readIndicator(node.get(key));
  });
  if (hasSubfields && !node.get("codes").isAbsent)
    throw node
      .get("codes")
      .error("cannot be, since the field has subfields; give it to one of them");
  const types = node
    .get("types")
    .children()
    .map((type) => [typeOfKey(type.key), readValue(type)] as const);
  return said({
    ...readElement(node),
    indicator1,
    indicator2,
    subfields: hasSubfields ? readSubfields(node) : undefined,
    types: types.length > 0 ? table<AvramValue>(types) : undefined,
  });
}

/** Yale's 006 has, among its positions, a list of their names for each type. */
function isListOfType({ key, value }: SchemaNode): boolean {
  return isList(value) && typeOfKey(key) !== key;
}

function readSubfields(field: SchemaNode): Record<string, AvramSubfield> {
  const subfields = table<AvramSubfield>([]);
  const ranges: [string, AvramSubfield][] = [];
  for (const [node, status] of listed(field, "subfields")) {
    const subfield = { ...readElement(node), ...status };
    const [, low, high] = /^(\w)-\$?(\w)$/.exec(node.key) ?? [];
    if (low && high) {
      for (let code = low.charCodeAt(0); code <= high.charCodeAt(0); code++)
        ranges.push([String.fromCharCode(code), subfield]);
    } else if ([...node.key].length !== 1)
      throw node.error("is not named by a code of one character");
    else node.agree("code", node.key);
    if (!low) subfields[node.key] = subfield;
    // LC's lists set out a subfield's positions as they do codes, and scrapers take them for codes.
    if (
      /^(Control subfield|Fixed-length data)/.test(subfield.label ?? "") &&
      isPositions(subfield.codes)
    )
      delete subfield.codes;
  }
  // In 886 a range of foreign subfields takes in the field's own.
  for (const [code, subfield] of ranges)
    subfields[code] = {
      ...subfield,
      ...subfields[code],
      ...(subfield.repeatable && { repeatable: true }),
    };
  return subfields;
}

function isPositions(codes: AvramValue["codes"]): boolean {
  return typeof codes === "object" && Object.keys(codes).every((key) => /^\d+(-\d+)?$/.test(key));
}

function readElement(node: SchemaNode): AvramSubfield {
  return said({
    ...readValue(node),
    repeatable: node.flag("repeatable"),
    required: node.flag("required"),
    deprecated: node.flag("deprecated"),
  });
}

function readIndicator(node: SchemaNode): AvramValue | undefined {
  if (node.value === undefined) return undefined;
  if (node.value === null) return { codes: { " ": {} } };
  return typeof node.value === "string" ? { codes: node.value } : readValue(node, 1);
}

/** `width` is that of an indicator or a position. */
function readValue(node: SchemaNode, width?: number, depth = 0): AvramValue {
  const [codes, flags] = ["codes", "flags"].map((key) =>
    node.get(key).isAbsent ? undefined : (node.text(key) ?? codeTable(node, key)),
  );
  const positions = node
    .get("positions")
    .children()
    .filter((each) => !isListOfType(each));
  if (depth > 8) throw node.error("has positions within positions too many times over");
  const value: AvramValue = said({
    label: node.text("label"),
    ...(node.flag("repeatableContent") && !flags ? { flags: codes } : { codes, flags }),
    pattern: readPattern(node.get("pattern")),
    positions:
      positions.length > 0 ? table(positions.map((each) => readPosition(each, depth))) : undefined,
    _allowed: node.text("_allowed"),
    _list: node.text("_list"),
    _length: node.count("_length"),
    _maxLength: node.count("_maxLength"),
    _isUndefined: node.flag("_isUndefined"),
    _orUri: node.flag("_orUri"),
    _orSource: node.flag("_orSource"),
    _wasJoined: node.flag("_wasJoined"),
  });
  if (width === undefined) return value;
  mendCodes(value, width, depth > 0);
  for (const key of ["codes", "flags"] as const) {
    if (typeof value[key] !== "object") continue;
    for (const [code, entry] of Object.entries(value[key] as CodeTable)) {
      const size = widthOf(code);
      if (!entry.deprecated && (key === "flags" ? width % size !== 0 : size > width))
        throw node.error(
          `has the code ${quote(code)}, which does not fit in ${width === 1 ? "one character" : `${width} characters`}`,
        );
    }
  }
  return value;
}

function readPosition(node: SchemaNode, depth: number): [string, AvramValue] {
  const [, first, last = first] = /^(\d{1,5})(?:-(\d{1,5}))?$/.exec(node.key) ?? [];
  const [start, end] = [Number(first), Number(last)];
  if (!(start <= end)) throw node.error(`is not named by a position or range, such as "35-37"`);
  node.agree("start", start);
  // MARC::Schema counts the end as one past the last.
  if (node.get("end").value !== end + 1 || node.get("repeatableContent").isAbsent)
    node.agree("end", end);
  const range = [...new Set([start, end])].map((at) => String(at).padStart(2, "0")).join("-");
  return [range, readValue(node, end + 1 - start, depth + 1)];
}

function codeTable(owner: SchemaNode, name: string): CodeTable {
  return table(
    listed(owner, name).map(([node, { deprecated }]) => {
      if (typeof node.value === "string")
        return [node.key, said({ label: node.value, deprecated })];
      node.agree("code", node.key);
      const entry = {
        label: node.text("label"),
        deprecated: deprecated ?? node.flag("deprecated"),
      };
      return [node.key, said(entry)];
    }),
  );
}

function readPattern(node: SchemaNode): string | undefined {
  if (node.isAbsent) return undefined;
  if (typeof node.value !== "string") throw node.mustBe("a string");
  try {
    new RegExp(node.value, "su");
  } catch {
    throw node.error(`is not a regular expression: ${quote(node.value)}`);
  }
  return mendPattern(node.value);
}

/** Has no prototype, since the keys are the user's. */
function table<Entry>(entries: readonly (readonly [string, Entry])[]): Record<string, Entry> {
  return Object.assign(Object.create(null) as Record<string, Entry>, Object.fromEntries(entries));
}

function said<Definition extends object>(definition: Definition): Definition {
  const entries = Object.entries(definition).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Definition;
}
