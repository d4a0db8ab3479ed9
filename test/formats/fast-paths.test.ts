// The fast paths against the plain ones on sound input. roundtrip/mutation.test.ts does so on damaged input.
import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { dataField, formats } from "marchub/core";
import { describe, expect, test } from "vitest";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import { SEED } from "../support/mutate.js";
import {
  book,
  fixtureRecords,
  iso,
  latin1,
  outcome,
  read,
  records,
  titled,
  write,
} from "../support/records.js";

const readable = Object.keys(formats);
const variants = [
  ...readable.map((name) => [name, {}]),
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

test("line text has the same dollar signs on both paths", () => {
  const value = fc.string({ unit: fc.constantFrom(..."$$  5aé中😀\u00a0"), maxLength: 6 });
  const property = fc.property(value, value, (first, last) => {
    const record = book.append(dataField("020", "  ", ["c", first], ["q", last]));
    expect(write([record], "line")).toEqual(write([record], "line", { plain: true }));
  });
  fc.assert(property, { seed: SEED, numRuns: 3000 });
});

/** How many records of the input the fast path leaves to the plain one. */
function plainCount(input, name) {
  let count = 0;
  const decoder = (context) => {
    const inner = formats[name].decoder(context);
    return { find: inner.find, decode: (bytes) => (count++, inner.decode(bytes)) };
  };
  const reader = new RecordReader(
    readSettings({ [name]: { ...formats[name], decoder } }, { format: name }),
  );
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
      write([book, book], "marcxml").output.replace("Owls", "<?xml-\ufffe?>Owls"),
      "marcxml",
    ),
  ).toBe(1);
});

test("the kernels judge UTF-8 as the platform does", () => {
  const edges = [
    0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4,
    0xf5, 0xff,
  ];
  const bytes = fc.array(fc.oneof(fc.constantFrom(...edges), fc.constantFrom(0x80, 0x90, 0xa0)), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.property(fc.nat(16), bytes, (shift, sequence) => {
    const value = "x".repeat(shift) + String.fromCharCode(...sequence);
    const { codes } = read(latin1(iso([["245", `10$a${value}`]])), { charset: "utf-8" });
    expect(codes).toEqual(isUtf8(Uint8Array.from(sequence)) ? [] : ["BAD_CHARACTER"]);
  });
  fc.assert(property, { seed: SEED, numRuns: 10_000 });
});

test.each(readable)("%s: readers in turn, and records larger than the kernels' window", (name) => {
  const large = book.append(...Array(50).fill(dataField("500", "  ", ["a", "x".repeat(9000)])));
  const lists = [Array(800).fill(book), [book, large, titled("2"), large]];
  const readers = lists.map((list) =>
    new RecordReader(readSettings(formats, { quiet: true })).read(
      write([...list, titled("last")], name, { allowOversize: true }).output,
    ),
  );
  for (let at = 0; at < 3; at++) {
    readers.forEach((records, side) =>
      expect(records.next().value.equals(lists[side][at])).toBe(true),
    );
  }
  expect([...readers[0]].filter((record) => record.equals(book))).toHaveLength(797);
});
