import fc from "fast-check";
import { controlField, encode, formats, toMarcHash } from "marchub";
import {
  assertRecordsEqual,
  assertRoundTrip,
  marc,
  marcArbitraries,
  type MarcMatchers,
  marcMatchers,
} from "marchub/testing";
import { describe, expect, test } from "vitest";

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Matchers<T> extends MarcMatchers<T> {}
}
expect.extend(marcMatchers);

const book = marc`
  =001  b1
  =245  10$aOwls
`;
const other = book.setSubfield("245", "a", "Bats");
const lossless = Object.values(formats).filter((format) => format.lossless);
const forms = [
  book,
  [book],
  new Set([book]),
  book.toJSON(),
  [toMarcHash(book)],
  ...lossless.map(({ name }) => encode(book, name)),
];

describe("equality", () => {
  test("takes records in any form, on either side", () => {
    for (const form of forms) {
      expect(form).toEqualMarc(book);
      expect(other).not.toEqualMarc(form);
    }
    expect(other).toEqualMarc(book, { ignoreTags: "245" });
  });

  test("names the records of a list that differ, are missing or are extra", () => {
    expect(() => assertRecordsEqual([book, other], [book, book, book])).toThrow(
      [
        "MARC records differ (- expected, + actual)",
        "",
        "expected 3 records, found 2",
        'record 2 (001 "b1"):',
        "- =245  10$aOwls",
        "+ =245  10$aBats",
        '  245 $a: "Owls" -> "Bats"',
        'record 3 (001 "b1") is missing',
      ].join("\n"),
    );
    expect(() => assertRecordsEqual(Array(30).fill(book), [])).toThrow(
      /not expected\nand 20 more$/,
    );
  });

  test("does not let what is no MARC pass as different", () => {
    expect(() => expect(undefined).not.toEqualMarc(book)).toThrow("not undefined");
    expect(() => expect(Promise.resolve(book)).not.toEqualMarc(book)).toThrow("await it");
    expect(() => expect("prose").not.toEqualMarc(book)).toThrow("no known MARC format");
  });
});

describe("toBeValidMarc", () => {
  test("takes records in any form", () => {
    for (const form of forms) expect(form).toBeValidMarc();
    expect(() => expect(book).not.toBeValidMarc()).toThrow("found no fault");
  });

  const badJson = { ...book.toJSON(), fields: [{ 245: { ind1: "10", ind2: " ", subfields: [] } }] };
  test.each([
    [[book, marc`=245  10`], /record 2, field 245: .*\[EMPTY_FIELD\]/],
    [badJson, /\/fields\/0\/245\/ind1: .*\[SCHEMA\]/],
    [JSON.stringify(badJson), /\/fields\/0\/245\/ind1: .*\[SCHEMA\]/],
    ["=245  10$aNo leader", /\[NO_LEADER\]/],
    [encode([book, book], "iso2709").slice(0, -20), /record 2.*\[CUT_OFF\]/],
    ["prose", /\[NOT_MARC\]/],
    ["", /no records/],
    [[], /no records/],
  ])("names the fault: %#", (input, words) => {
    expect(() => expect(input).toBeValidMarc()).toThrow(words);
  });

  test("takes further rules, and warnings as faults", () => {
    const odd = book.append(controlField("005", ""));
    expect(odd).toBeValidMarc();
    expect(odd).not.toBeValidMarc({ strict: true });
    const rules = () => [{ code: "LOCAL", severity: "error", message: "no barcode" } as const];
    expect(() => expect(book).toBeValidMarc({ rules })).toThrow("no barcode [LOCAL]");
  });
});

describe("assertRoundTrip", () => {
  test("passes realistic records, which are valid, through every lossless format", () => {
    const property = fc.property(marcArbitraries(fc).record, (record) => {
      expect(record).toBeValidMarc({ strict: true });
      assertRoundTrip(record);
    });
    fc.assert(property, { seed: 1 });
  });

  test("names the format, the change and its cause", () => {
    const record = marc`=500  \\$a${"\x07"}`;
    assertRoundTrip(record, ["json", "mrk"]);
    expect(() => assertRoundTrip(record)).toThrow(
      /through marcxml fails.*\n\n- =500.*\{U\+0007\}\n\+ =500.*\n.*\nrecord 1, field 500: /,
    );
    expect(() => assertRoundTrip(marc`=001  ${"x".repeat(10_000)}`, "mrc")).toThrow(
      /through iso2709 fails[^]*allows 9999/,
    );
    expect(() => assertRoundTrip(book, "marcxm")).toThrow("did you mean marcxml");
  });
});
