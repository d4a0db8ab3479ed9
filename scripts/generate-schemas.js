// Writes schemas/*.json, and compiles them ahead of time into src/validation/compiled.generated.js,
// so that `validate` needs no ajv, no eval and no start-up time. Each file in schemas/ stands
// alone, so any validator can load it without resolving references.
import { writeFileSync } from "node:fs";
import Ajv from "ajv";
import standalone from "ajv/dist/standalone/index.js";

const ref = (name) => ({ $ref: `#/definitions/${name}` });
const character = (description) => ({ description, type: "string", minLength: 1, maxLength: 1 });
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

// Each description states its rule in words, and `validate` uses it as the message.
const shared = {
  leader: {
    description: "a leader is 24 printable ASCII characters",
    type: "string",
    maxLength: 24,
    pattern: "^[ -~]{24}$",
  },
  tag: {
    description: "a tag is three letters or digits",
    type: "string",
    maxLength: 3,
    pattern: "^[0-9A-Za-z]{3}$",
  },
  indicator: character("an indicator is one character"),
  code: character("a subfield code is one character"),
  value: { description: "a value is a string", type: "string" },
};
const fields = list("the fields are a list", ref("field"));
const subfields = list("the subfields are a list of at least one", ref("subfield"), 1);

const formats = {
  "marc-in-json": {
    title: "MARC-in-JSON",
    record: object("a record is an object with a leader and fields", {
      leader: ref("leader"),
      fields,
    }),
    field: entry("a field is an object with one key, its tag", ref("tag"), {
      if: { type: "string" },
      else: ref("dataField"),
    }),
    dataField: object("a field holds a string, or an object with ind1, ind2 and subfields", {
      ind1: ref("indicator"),
      ind2: ref("indicator"),
      subfields,
    }),
    subfield: entry("a subfield is an object with one key, its code", ref("code"), ref("value")),
  },
  "marc-hash": {
    title: "marc-hash",
    record: object("a record is an object with a type, a version, a leader and fields", {
      type: { description: 'the type is "marc-hash"', const: "marc-hash" },
      version: tuple(
        "the version is two whole numbers, such as [1, 0]",
        { description: "the major version is 1", const: 1 },
        { description: "the minor version is a whole number", type: "integer", minimum: 0 },
      ),
      leader: ref("leader"),
      fields,
    }),
    field: {
      if: { type: "array", maxItems: 2 },
      then: tuple("a control field is a list of a tag and a value", ref("tag"), ref("value")),
      else: tuple(
        "a field is a list of a tag and a value, or of a tag, two indicators and the subfields",
        ref("tag"),
        ref("indicator"),
        ref("indicator"),
        subfields,
      ),
    },
    subfield: tuple("a subfield is a list of a code and a value", ref("code"), ref("value")),
  },
};

const root = new URL("../", import.meta.url);
const ajv = new Ajv({
  allErrors: true,
  messages: false,
  verbose: true,
  inlineRefs: true,
  code: { source: true, esm: true },
});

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
  ajv.addSchema(JSON.parse(JSON.stringify(one)), name);
}

// The one piece of ajv's runtime that the code calls counts a string's code points.
const code = standalone(ajv, {
  checkMarcInJson: "marc-in-json",
  checkMarcHash: "marc-hash",
}).replace(
  'require("ajv/dist/runtime/ucs2length").default',
  "(text) => (text.length < 2 || !/[\\ud800-\\udbff]/.test(text) ? text.length : [...text].length)",
);
if (code.includes("require(")) throw new Error("the compiled validators still need ajv's runtime");
writeFileSync(new URL("src/validation/compiled.generated.js", root), code);
