import { describe, expect, it } from "vitest";
import { checkRecord } from "../../src/model/check.js";
import { controlField, dataField, type Field } from "../../src/model/field.js";
import { MarcRecord } from "../../src/model/record.js";

const book = MarcRecord.builder().control("001", "x1").data("245", "10", ["a", "Owls"]).build();
const found = (record: MarcRecord) =>
  checkRecord(record).map(({ severity, code }) => `${severity} ${code}`);

describe("sound records", () => {
  it.each([
    "00000nam a2200000   4500",
    "01234cam a2200301Ii 45e0",
    "01234nam0 2200301   450 ",
    "01234nx  a2200301   45  ",
    "     nam a              ",
  ])("leader %j", (leader) => expect(found(book.withLeader(leader))).toEqual([]));

  it("may have local fields and non-sorting marks", () => {
    const record = book.append(
      controlField("FMT", "BK"),
      controlField("SYS", "1"),
      controlField("00A", "1"),
      dataField("CAT", "  ", ["a", "x"]),
      dataField("z30", "a1", ["9", "\u0098The \u009cowls"]),
    );
    expect(found(record)).toEqual([]);
  });

  it("may have the fill character for an indicator in UNIMARC", () => {
    const record = MarcRecord.builder().data("200", "| ", ["a", "Hiboux"]).build();
    expect(found(record)).toEqual([]);
  });
});

describe("faults", () => {
  it.each<[string, Field]>([
    ["error INVALID_TAG", dataField("2 5", "  ", ["a", "x"])],
    ["warning ODD_TAG", dataField("Cat", "  ", ["a", "x"])],
    ["warning ODD_TAG", controlField("LDR", "x")],
    ["error WRONG_FIELD_KIND", controlField("500", "x")],
    ["error WRONG_FIELD_KIND", dataField("008", "  ", ["a", "x"])],
    ["error INVALID_INDICATOR", dataField("500", "# ", ["a", "x"])],
    ["error INVALID_INDICATOR", dataField("500", " é", ["a", "x"])],
    ["warning ODD_INDICATOR", dataField("500", "A ", ["a", "x"])],
    ["warning ODD_INDICATOR", dataField("500", " |", ["a", "x"])],
    ["error INVALID_SUBFIELD_CODE", dataField("500", "  ", [" ", "x"])],
    ["error INVALID_SUBFIELD_CODE", dataField("500", "  ", ["é", "x"])],
    ["warning ODD_SUBFIELD_CODE", dataField("500", "  ", ["A", "x"])],
    ["error EMPTY_FIELD", dataField("500", "  ")],
    ["warning EMPTY_VALUE", dataField("500", "  ", ["a", ""])],
    ["warning EMPTY_VALUE", controlField("003", "")],
    ["warning CONTROL_IN_VALUE", dataField("500", "  ", ["a", "x\x1by"])],
    ["error DELIMITER_IN_VALUE", controlField("003", "\tx\x1fy")],
  ])("%s: %j", (fault, field) => expect(found(book.append(field))).toEqual([fault]));

  it.each([
    { recordLength: "12x45" },
    { recordStatus: " " },
    { typeOfRecord: "A" },
    { indicatorCount: "3" },
    { baseAddress: "-0001" },
    { entryMap: "5400" },
  ])("leader %j", (parts) => {
    expect(found(book.withLeader(parts))).toEqual(["warning ODD_LEADER"]);
  });

  it("name their record and field", () => {
    expect(checkRecord(book.append(dataField("500", "  ")))).toMatchObject([
      { recordId: "x1", tag: "500", fieldIndex: 2 },
    ]);
  });

  it("leave out the places that they do not have", () => {
    expect(checkRecord(MarcRecord.from())).toStrictEqual([
      { code: "EMPTY_RECORD", severity: "warning", message: "the record has no fields" },
    ]);
  });
});
