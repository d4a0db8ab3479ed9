// The fast paths against the plain ones on sound input. roundtrip/mutation.test.ts does so on damaged input.
import fc from "fast-check";
import { formats } from "marchub/core";
import { describe, expect, test } from "vitest";
import { RecordReader } from "../../src/hub/reader.js";
import { SEED } from "../support/mutate.js";
import { book, fixtureRecords, outcome, records, write } from "../support/records.js";

const variants = [
  ...Object.keys(formats).map((name) => [name, {}]),
  ["iso2709", { toCharset: "marc-8" }],
  ["marcxml", { namespace: false }],
  ...["marc-in-json", "marc-hash"].flatMap((name) => [
    [name, { lines: true }],
    [name, { indent: 2 }],
    [name, { indent: 10 }],
  ]),
];

describe.each(variants)("%s %j", (format, options) => {
  test("writes and reads the same on both paths", () => {
    const list = fc.array(
      fc.oneof(records(true), records(false), fc.constantFrom(...fixtureRecords)),
      { maxLength: 3 },
    );
    const property = fc.property(fc.oneof(list, records(false)), (originals) => {
      const fast = write(originals, format, { ...options, mode: "forgiving" });
      expect(write(originals, format, { ...options, mode: "forgiving", plain: true })).toEqual(
        fast,
      );
      expect(outcome([fast.output], { format, plain: true })).toEqual(
        outcome([fast.output], { format }),
      );
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });
});

/** How many records of the input the fast path leaves to the plain one. */
function plainCount(input, name) {
  let count = 0;
  const decoder = (context) => {
    const inner = formats[name].decoder(context);
    return { find: inner.find, decode: (bytes) => (count++, inner.decode(bytes)) };
  };
  const reader = new RecordReader({ [name]: { ...formats[name], decoder } }, { format: name });
  const read = [...reader.read(input), ...reader.finish()];
  expect(read.map(({ fields }) => fields)).toEqual([book.fields, book.fields]);
  expect(read).toEqual(outcome([input], { plain: true }).records);
  return count;
}

test.each(variants.filter(([, options]) => !options.toCharset))(
  "the fast path takes our own %s %j",
  (name, options) => {
    expect(plainCount(write([book, book], name, options).output, name)).toBe(0);
  },
);

const exporters = {
  "a prefix": (xml) => xml.replace(/<(\/?)(?=\w)/g, "<$1marc:").replace("xmlns=", "xmlns:marc="),
  "no white space": (xml) => xml.replace(/>\s+</g, "><"),
  "tabs and CRLF": (xml) => xml.replace(/\n */g, "\r\n\t"),
  "sorted attributes": (xml) => xml.replace(/(tag="...") (ind1="." ind2=".")/g, "$2 $1"),
  "single quotes": (xml) => xml.replaceAll('"', "'"),
  "ids and types": (xml) =>
    xml
      .replaceAll("<record>", '<record type="Bibliographic"\n id="r">')
      .replaceAll(" code=", ' id="s" code = '),
  "character references": (xml) => xml.replaceAll("ë", "&#235;").replaceAll("é", "&#xE9;"),
};
test.each(Object.keys(exporters))("the XML scanner takes %s", (style) => {
  expect(plainCount(exporters[style](write([book, book], "marcxml").output), "marcxml")).toBe(0);
});

test("the JSON scanner takes sorted keys and escapes", () => {
  const sorted = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const json = JSON.stringify([book, book], sorted, 1)
    .replaceAll("ë", "\\u00eb")
    .replaceAll("/", "\\/");
  expect(plainCount(json, "marc-in-json")).toBe(0);
});

test("what the XML scanner does not know goes to sax", () => {
  expect(
    plainCount(
      write([book, book], "marcxml").output.replace("Owls", "<![CDATA[Ow]]><!-- -->ls"),
      "marcxml",
    ),
  ).toBe(1);
});
