import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compileSpec, splitSpecs } from "../../src/marcspec/index.js";
import { MarcError } from "../../src/model/diagnostic.js";
import { MarcRecord } from "../../src/model/record.js";

describe("a bad spec", () => {
  it.each([
    ["", "at its end: expected a tag"],
    ["24$a", 'at character 1, "24$a": expected a tag'],
    ["245a", 'at character 4, "a": a subfield is written 245$a'],
    ["245$", "at its end: expected a subfield code"],
    ["245$A", 'at character 5, "A": expected a subfield code'],
    ["245$c-a", 'at character 5, "c-a": the range of codes runs backwards'],
    ["008/7-3", 'at character 5, "7-3": the range runs backwards'],
    ["650[0$a", 'at character 6, "$a": expected "]"'],
    ["245^3", "expected indicator 1 or 2"],
    ["245{$a", 'at its end: expected "|" or "}"'],
    ["245{}", "at character 5"],
    ["245{$a}$b", "at character 8"],
    ["245{$a{$b}}", "at character 7"],
    ["800{^2=1}", "a string that opens with a backslash"],
    ["245{$a=\\a b}", 'at character 10, " b}": a blank in a string is written \\s'],
    ["245{$a=\\US$}", "$ in a string is written \\$"],
    ["008/0-7{^1}", "has no indicators"],
    ["245^2{/0=\\1}", "has no character positions"],
    ["245\n", '"{U+000A}"'],
    [245 as never, "a MARCspec is a string, not the number 245"],
  ])("%j", (spec, part) => {
    const message: unknown = expect.stringContaining(part);
    expect(() => compileSpec(spec)).toThrow(expect.objectContaining({ code: "BAD_SPEC", message }));
  });

  it("is the only way to fail", () => {
    const record = MarcRecord.builder().data("245", "10", ["a", "Owls"]).build();
    const token = fc.constantFrom(
      ...String.raw`245 $a $ [0] [ / # 1 - ^1 { } | = ! ~ \ x`.split(" "),
    );
    const property = fc.property(fc.array(token, { maxLength: 7 }), (tokens) => {
      try {
        compileSpec(`245${tokens.join("")}`)(record);
      } catch (error) {
        return error instanceof MarcError && error.code === "BAD_SPEC";
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe("splitSpecs", () => {
  it.each([
    ["245$a", ["245$a"]],
    ["245$a,020$c{$q=\\a,b}", ["245$a", "020$c{$q=\\a,b}"]],
    [" 001 , LDR/6 ", ["001", "LDR/6"]],
    ["245$,,245${,245{$a=\\a\\},b},001", ["245$,", "245${", "245{$a=\\a\\},b}", "001"]],
  ])("%s", (list, specs) => expect(splitSpecs(list)).toEqual(specs));

  it.each(["", "001,", "001,,245", "001 245", "001,24"])("refuses %j", (list) => {
    expect(() => splitSpecs(list)).toThrow(/^bad MARCspec/);
  });
});
