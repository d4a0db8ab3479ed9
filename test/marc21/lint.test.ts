import { type AvramSchema, bibliographicSchema, lint } from "marchub/marc21";
import { describe, expect, it } from "vitest";
import type { MarcRecord } from "../../src/model/record.js";
import { BOOK_008, fixed, recordOf } from "./support.js";

const codes = (record: MarcRecord, schema?: AvramSchema) =>
  lint(record, schema)
    .map(({ code }) => code)
    .join(" ");

describe("the MARC 21 rules", () => {
  it.each([
    ["", `008 ${BOOK_008}`, "245 14$aThe owls$nOne$nTwo", "650  0$aOwls", "650  0$aBirds"],
    ["", "049   $ax", "590 xy$ax$ax", "945   $!x", "CAT   $ax", "650  0$aOwls$9local"],
    ["", "334   $asingle unit", "856 40$uhttp://example.org$gid", "863 40$81.1$a2"],
    ["UNKNOWN_FIELD", "123   $ax"],
    ["OBSOLETE_FIELD", "440  0$ax"],
    ["REPEATED_FIELD REPEATED_FIELD", "245 00$ax", "245 00$ay", "245 00$az"],
    ["UNKNOWN_SUBFIELD", "245 00$ax$zy"],
    ["UNKNOWN_SUBFIELD", "490 0 $ax$by"],
    ["OBSOLETE_SUBFIELD", "245 00$ax$dy"],
    ["REPEATED_SUBFIELD", "245 00$ax$ay"],
    ["UNKNOWN_INDICATOR UNKNOWN_INDICATOR", "245 9 $ax"],
    ["UNKNOWN_INDICATOR", "500 1 $ax"],
    ["OBSOLETE_INDICATOR", "100 10$ax"],
    ["UNKNOWN_CODE", fixed(6, "x")],
    ["UNKNOWN_CODE", fixed(18, "abz ")],
    ["", fixed(18, "abc ")],
    ["UNKNOWN_CODE", fixed(35, "deu")],
    ["OBSOLETE_CODE", fixed(35, "scc")],
    ["", fixed(15, "fr ")],
    ["OBSOLETE_CODE", fixed(15, "us ")],
    ["WRONG_LENGTH", "008 990101s1999"],
    ["WRONG_LENGTH", `008 ${BOOK_008} `],
    ["", "006 m     o  d f      ", "007 cr |n ", "007 cr cn 024|||||", "007 ta"],
    ["UNKNOWN_CODE", "006 m     x  d f      "],
    ["UNKNOWN_CODE", "007 cr cn 0x4|||||"],
    ["UNKNOWN_CODE", "007 x"],
  ])("%j for %j", (expected, ...lines) => expect(codes(recordOf(...lines))).toBe(expected));

  it("read the 008 by the type of material", () => {
    const book = recordOf(`008 ${BOOK_008}`);
    const serial = recordOf(fixed(18, "qr p       0   a0"));
    expect(codes(serial.withLeader({ bibliographicLevel: "s" }))).toBe("");
    expect(codes(serial)).not.toBe("");
    expect(codes(book.withLeader({ bibliographicLevel: "s" }))).not.toBe("");
  });

  it("check the leader's codes, and let exporters' habits pass", () => {
    expect(codes(recordOf().withLeader({ encodingLevel: "I", entryMap: "45e0" }))).toBe("");
    expect(lint(recordOf().withLeader({ recordStatus: "x" }))).toStrictEqual([
      {
        code: "UNKNOWN_CODE",
        severity: "error",
        message: `leader/05 is "x", not one of a, c, d, n, p`,
      },
    ]);
  });

  it("name the record and the field", () => {
    expect(lint(recordOf("001 x1", "245 00$ax", "245 00$ay"))).toMatchObject([
      { severity: "error", recordId: "x1", tag: "245", fieldIndex: 2 },
    ]);
  });

  it.each([..."zuvxywq"])("are not applied to records of type %s", (typeOfRecord) => {
    expect(codes(recordOf("008 x", "150   $aOwls").withLeader({ typeOfRecord }))).toBe("");
  });

  it("are not applied to UNIMARC, and say so", () => {
    expect(codes(recordOf("200 1 $aHiboux", "020   $aFR$b123"))).toBe("NOT_MARC21");
  });

  it("can be extended without changing the default", () => {
    const schema = bibliographicSchema();
    schema.fields["945"] = { required: true };
    schema.fields["245"]!.repeatable = true;
    const record = recordOf("245 00$ax", "245 00$ay");
    expect(codes(record, schema)).toBe("MISSING_FIELD");
    expect(codes(record)).toBe("REPEATED_FIELD");
  });
});

describe("standard numbers", () => {
  it.each([
    ["", "020   $a0-8044-2957-x (pbk.)$z0000000001"],
    ["", "020   $a9780306406157"],
    ["", "020   $a9791090636071"],
    ["INVALID_ISBN", "020   $a0306406153"],
    ["INVALID_ISBN", "020   $a9780306406158"],
    ["INVALID_ISBN", "020   $a4006381333931"],
    ["INVALID_ISBN", "020   $a030640615"],
    ["INVALID_ISBN", "020   $a03064061521"],
    ["INVALID_ISBN", "020   $a(pbk.)"],
    ["", "022   $a0378-5955$l2434-561X$y1111-1111"],
    ["INVALID_ISSN", "022   $a0378-5954"],
    ["INVALID_ISSN", "023 0 $a0378-595"],
  ])("%j for %j", (expected, line) => expect(codes(recordOf(line))).toBe(expected));

  it("are found in UNIMARC's fields", () => {
    const record = recordOf("010   $a0306406153", "011   $a0378-5954", "200 1 $aHiboux");
    expect(codes(record, { fields: { "010": {}, "011": {}, 200: {} } })).toBe(
      "INVALID_ISBN INVALID_ISSN",
    );
  });
});

describe("links", () => {
  it.each([
    ["", "245 00$6880-01$ax", "880 00$6245-01/(N$ay", "880 00$6245-01/(S$az"],
    ["", "880   $6500-00$ax", "952   $6anything", "880   $6590-00$ax$ax"],
    ["BROKEN_LINK", "245 00$6880-01$ax"],
    ["BROKEN_LINK", "880 00$6245-01$ax"],
    ["BROKEN_LINK BROKEN_LINK", "700 1 $6880-01$ax", "880 1 $6100-01$ay"],
    ["AMBIGUOUS_LINK", "500   $6880-01$ax", "500   $6880-01$ay", "880   $6500-01$az"],
    ["INVALID_LINK", "880   $ax"],
    ["INVALID_LINK", "880   $6880-01$ax"],
    ["INVALID_LINK", "490 0 $6880$ax"],
    ["INVALID_LINK", "245 00$6245-01$ax"],
    ["UNKNOWN_INDICATOR REPEATED_SUBFIELD", "880  0$6245-00$ax$ay"],
  ])("%j for %j", (expected, ...lines) => expect(codes(recordOf(...lines))).toBe(expected));
});

describe("a user's schema", () => {
  const schema = {
    codelists: { sizes: { codes: { s: "small", l: { deprecated: true } } } },
    fields: {
      LDR: { required: true, positions: { "06": { codes: { a: {}, z: {} } } } },
      "001": { required: true, pattern: "^x\\d+$" },
      "005": { deprecated: true },
      100: {
        indicator1: null,
        indicator2: "sizes",
        subfields: {
          a: { required: true, positions: { "0-3": { flags: { aa: {}, bb: {} } } } },
          b: { repeatable: true, codes: "sizes" },
          c: { codes: "https://example.org/elsewhere" },
        },
      },
      500: { repeatable: true },
      945: { indicator1: { codes: { "1-3": {} } }, subfields: { a: {} } },
    },
  } satisfies AvramSchema;

  it.each([
    ["", "001 x1", "100  s$aaabb$bs$bs$cany", "500 xy$zany", "945 2x$ax", "946   $ax"],
    ["MISSING_FIELD"],
    ["PATTERN_MISMATCH OBSOLETE_FIELD UNKNOWN_FIELD", "001 y", "005 1", "245 00$ax"],
    ["UNKNOWN_INDICATOR OBSOLETE_INDICATOR MISSING_SUBFIELD", "001 x1", "100 1l$bs"],
    ["UNKNOWN_CODE UNKNOWN_CODE OBSOLETE_CODE", "001 x1", "100  s$aabab$bm$bl"],
    ["WRONG_LENGTH", "001 x1", "100  s$aaa"],
    ["UNKNOWN_INDICATOR UNKNOWN_SUBFIELD", "001 x1", "945 4 $bx"],
  ])("%j for %j", (expected, ...lines) => {
    expect(codes(recordOf(...lines), schema)).toBe(expected);
    expect(codes(recordOf(...lines).withLeader({ typeOfRecord: "z" }), schema)).toBe(expected);
  });

  it("may use older spellings", () => {
    const older = JSON.parse(`{"fields": {"500": {
      "repeatable": 1,
      "indicator1": {"codes": {"0": {}}, "historical-codes": {"0": {}, "1": {}}},
      "subfields": {"a": {"positions": {"0-1": {"repeatableContent": true, "codes": {"x": {}}}}}},
      "historical-subfields": {"a": {}, "b": {}}
    }}}`);
    const record = recordOf("500 0 $axx", "500 1 $bx");
    expect(codes(record, older)).toBe("OBSOLETE_INDICATOR OBSOLETE_SUBFIELD");
  });

  it("is compiled once", () => {
    const own: AvramSchema = { fields: { 500: {} } };
    lint(recordOf(), own);
    own.fields = {};
    expect(codes(recordOf("500   $ax"), own)).toBe("");
  });

  it.each([
    [null, "it must be an object, not null"],
    ["unimarc", `it must be an object, not "unimarc"`],
    [{}, "/fields must be an object of fields by tag"],
    [{ fields: [] }, "/fields must be an object, not a list of 0"],
    [{ fields: { 10: {} } }, "/fields/10 is not named by a tag"],
    [{ fields: { 245: true } }, "/fields/245 must be an object"],
    [{ fields: { 245: { repeatable: "no" } } }, "/fields/245/repeatable must be true or false"],
    [{ fields: { 245: { subfields: { a: { pattern: "(" } } } } }, "/a/pattern is not a regular"],
    [{ fields: { 245: { indicator1: { codes: ["0"] } } } }, "/indicator1/codes must be an object"],
    [
      { fields: { LDR: { positions: { "7-5": {} } } } },
      "/positions/7-5 is not named by a position",
    ],
  ])("%j is refused", (bad, part) => {
    const message: unknown = expect.stringContaining(part);
    expect(() => lint(recordOf(), bad as never)).toThrow(
      expect.objectContaining({ code: "BAD_RULES", message }),
    );
  });
});
