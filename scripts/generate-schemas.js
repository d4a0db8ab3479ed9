// Writes schemas/*.json. Each file stands alone, so any validator can load it without resolving
// references. `validate` does not read them: src/validation/checker.ts applies the same rules.
import { readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

const root = new URL("../", import.meta.url);
const source = readFileSync(new URL("src/validation/rules.ts", root), "utf8");
const { code } = transformSync(source, { loader: "ts" });
const { RULES } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

// Finds the same whether an engine matches by code units or by code points.
const halfPair = {
  type: "string",
  pattern: "(?:^|[^\\ud800-\\udbff])[\\udc00-\\udfff]|[\\ud800-\\udbff](?:[^\\udc00-\\udfff]|$)",
};
const ref = (name) => ({ $ref: `#/definitions/${name}` });
const character = (description) => ({
  description,
  type: "string",
  minLength: 1,
  maxLength: 1,
  not: halfPair,
});
const list = (description, items, minItems) => ({ description, type: "array", minItems, items });
const tuple = (description, ...items) => ({
  ...list(description, items, items.length),
  maxItems: items.length,
});
const object = (description, properties) => ({
  description,
  type: "object",
  required: Object.keys(properties),
  properties,
  additionalProperties: false,
});
const entry = (description, key, value) => ({
  description,
  type: "object",
  minProperties: 1,
  maxProperties: 1,
  propertyNames: key,
  additionalProperties: value,
});

const shared = {
  leader: {
    description: RULES.leader,
    type: "string",
    maxLength: 24,
    pattern: "^[ -~]{24}$",
  },
  tag: {
    description: RULES.tag,
    type: "string",
    maxLength: 3,
    pattern: "^[0-9A-Za-z]{3}$",
  },
  indicator: character(RULES.indicator),
  code: character(RULES.code),
  value: {
    description: RULES.value,
    type: "string",
    allOf: [{ description: RULES.text, not: halfPair }],
  },
};
const fields = list(RULES.fields, ref("field"));
const subfields = list(RULES.subfields, ref("subfield"), 1);

const formats = {
  "marc-in-json": {
    title: "MARC-in-JSON",
    record: object(RULES.record, {
      leader: ref("leader"),
      fields,
    }),
    field: entry(RULES.field, ref("tag"), {
      if: { type: "string" },
      then: ref("value"),
      else: ref("dataField"),
    }),
    dataField: object(RULES.dataField, {
      ind1: ref("indicator"),
      ind2: ref("indicator"),
      subfields,
    }),
    subfield: entry(RULES.subfield, ref("code"), ref("value")),
  },
  "marc-hash": {
    title: "marc-hash",
    record: object(RULES.hashRecord, {
      type: { description: RULES.type, const: "marc-hash" },
      version: tuple(
        RULES.version,
        { description: RULES.major, const: 1 },
        { description: RULES.minor, type: "integer", minimum: 0 },
      ),
      leader: ref("leader"),
      fields,
    }),
    field: {
      if: { type: "array", maxItems: 2 },
      then: tuple(RULES.hashControlField, ref("tag"), ref("value")),
      else: tuple(RULES.hashField, ref("tag"), ref("indicator"), ref("indicator"), subfields),
    },
    subfield: tuple(RULES.hashSubfield, ref("code"), ref("value")),
  },
};

for (const [name, { title, record, ...own }] of Object.entries(formats)) {
  const definitions = { ...own, ...shared };
  const $schema = "http://json-schema.org/draft-07/schema#";
  const one = { $schema, title: `A ${title} record`, ...record, definitions };
  const many = {
    $schema,
    title: `A list of ${title} records`,
    type: "array",
    items: ref("record"),
    definitions: { record, ...definitions },
  };
  writeFileSync(new URL(`schemas/${name}.json`, root), `${JSON.stringify(one, null, 2)}\n`);
  writeFileSync(new URL(`schemas/${name}-list.json`, root), `${JSON.stringify(many, null, 2)}\n`);
}
