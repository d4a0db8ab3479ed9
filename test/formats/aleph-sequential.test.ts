import fc from "fast-check";
import { dataField, type MarcRecord } from "marchub";
import { describe, expect, it } from "vitest";
import {
  expectOnlyMiddleLost,
  itBehavesAsAFormat,
  linesOf,
  read,
  recordOf,
  write,
} from "./line-support.js";

const LDR = "LDR   L 00000nam^a2200000^^^4500";
const numbered = (number: string, ...lines: string[]) =>
  lines.map((line) => `${number} ${line}\n`).join("");

describe("aleph-sequential", () => {
  itBehavesAsAFormat("aleph-sequential");

  it.each([
    ["nothing that it can derive", ["FMT   L BK", LDR, "001   L 000000007"], ["=001  000000007"]],
    [
      "a number that is not the 001",
      ["FMT   L BK", LDR, "001   L x^1"],
      ["=001  x\\1", "=SYS  \\\\$a000000007"],
    ],
    ["a FMT of its own", ["FMT   L XY", LDR, "001   L 7"], ["=FMT  XY", "=001  7"]],
  ])("keeps %s, and writes the same file again", (_, lines, fields) => {
    const text = numbered("000000007", ...lines);
    const { records, codes } = read(text);
    expect([linesOf(records[0]), codes]).toEqual([fields, []]);
    expect(write(records, "aleph").text).toBe(text);
  });

  it("gives neighbours with one 001 different numbers", () => {
    const { text } = write([recordOf("=001  7"), recordOf("=001  7")], "aleph");
    expect(text.match(/^\d+(?= LDR)/gm)).toEqual(["000000007", "900000002"]);
  });

  it("says once that it leaves out placeholders other than its own", () => {
    expect(read(numbered("900000005", LDR) + numbered("900000009", LDR)).codes).toEqual([
      "SYSTEM_NUMBER",
    ]);
  });

  it("joins the lines of a long field", () => {
    const lines = [
      "5050  L $$aOne --^",
      "5050  L $$9^^$$aTwo$$rKim",
      "5050  L $$9^$$aThree",
      "5050  L $$aFour",
    ];
    const { records } = read(numbered("900000001", LDR, ...lines));
    expect(linesOf(records[0])).toEqual(["=505  0\\$aOne -- Two$rKim$aThree", "=505  0\\$aFour"]);
  });

  it("splits a long field within Aleph's limit, and gets it back exactly", () => {
    const text = fc.tuple(
      fc.string({ unit: fc.constantFrom("x", " ", "^", "$x", ". ", "é", "🦉"), maxLength: 6 }),
      fc.nat(900),
    );
    const property = fc.property(fc.array(text, { maxLength: 4 }), (parts) => {
      const subfields = parts.map(([unit, times]) => ["a", `${unit}y`.repeat(times)]);
      const record = recordOf().append(dataField("505", "0 ", subfields));
      const written = write([record], "aleph", { mode: "strict" }).text;
      for (const line of written.split("\n"))
        expect(Buffer.byteLength(line)).toBeLessThanOrEqual(2018);
      expect(read(written).records).toEqual([record]);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  it("reports a script code other than L", () => {
    expect(read(numbered("900000001", LDR, "24510 H $$aOwls")).codes).toEqual(["EXTRA_DATA"]);
  });

  it.each([
    ["Note", "No\nte"],
    ["$$aNote", "$$aNote\n00000002 650 0 L $$aOwls"],
  ])("does not write a record without its broken last line", (from, to) => {
    const text = ["1", "2", "3"].map((id) => {
      const lines = numbered(`00000000${id}`, LDR, `001   L ${id}`, "500   L $$aNote");
      return id === "2" ? lines.replace(from, () => to) : lines;
    });
    const { records, diagnostics } = read(text.join(""), { mode: "forgiving" });
    expect(records.map((record) => record.value("001"))).toEqual(["1", "3"]);
    expect(diagnostics).toMatchObject([{ code: "BAD_LINE", recordId: "2" }]);
  });

  it("knows its own placeholders in a long file", () => {
    const { text } = write(Array<MarcRecord>(1200).fill(recordOf()), "aleph");
    expect(read(text).codes).toEqual([]);
    expect(read(text + numbered("912345678", LDR)).codes).toEqual(["SYSTEM_NUMBER"]);
  });

  it("loses only a damaged record, and none to a stray line between two", () => {
    expectOnlyMiddleLost("aleph", "Two", "T\nwo", "BAD_LINE");
    const text = `${numbered("900000001", LDR)}stray\n${numbered("900000002", LDR)}`;
    expect(read(text, { mode: "forgiving" })).toMatchObject({
      records: [recordOf(), recordOf()],
      codes: ["BAD_LINE"],
    });
  });
});
