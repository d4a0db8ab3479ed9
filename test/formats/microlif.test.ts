import { describe, expect, it } from "vitest";
import {
  book,
  expectOnlyMiddleLost,
  fixture,
  itBehavesAsAFormat,
  LEADER,
  linesOf,
  read,
  recordOf,
  write,
} from "./line-support.js";

describe("microlif", () => {
  itBehavesAsAFormat("microlif");
  const text = fixture("expected/book.lif");

  it.each(["\n", "\r", "\r\n"])("reads the line end %j, with any header or none", (end) => {
    for (const header of ["", "Sample Vendor, order 12\n", "Sample Vendor\n\n"]) {
      const input = text.replace(/.*\n/, header).replaceAll("\n", end);
      expect(read(input)).toMatchObject({ records: [book], codes: [] });
    }
  });

  it("starts a subfield only before a small letter or a digit", () => {
    const { records } = read(`LDR${LEADER}^\n24510_aA_B ^_ __bc^\`\n`);
    expect(linesOf(records[0])).toEqual(["=245  10$aA_B ^_ _$bc"]);
  });

  it("repairs missing carets and indicators", () => {
    expect(read(`LDR${LEADER}\n24510_aOwls\n`).codes).toEqual(["BAD_TERMINATOR", "BAD_TERMINATOR"]);
    const { records, codes } = read(`LDR${LEADER}^\n245_aOwls^\`\n`);
    expect([linesOf(records[0]), codes]).toEqual([["=245  \\\\$aOwls"], ["BAD_INDICATOR"]]);
  });

  it("knows a file that is cut off", () => {
    expect(() => read(text.slice(0, text.indexOf("650")))).toThrow(/cut off/);
  });

  it("reads MARC-8 quietly where the leader says so", () => {
    const { records, codes } = read(
      Buffer.from("LDR00000nam  2200000   4500^\n24510_aCaf\xe2e^`\n", "latin1"),
    );
    expect([records[0]!.value("245"), codes]).toEqual(["Cafe\u0301", []]);
  });

  it("loses only a damaged record", () => {
    expectOnlyMiddleLost("microlif", "Two", "T\n, wo", "BAD_LINE");
  });

  it("reports an underscore that it cannot write, and keeps a URL working", () => {
    const written = write([recordOf("=856  40$uhttp://example.org/a_b$za_b")], "microlif");
    expect(written.text).toContain("_uhttp://example.org/a%5Fb_za\ufffdb^");
    expect(written.codes).toEqual(["BAD_CHARACTER"]);
  });
});
