import { describe, expect, it } from "vitest";
import { compileSpec, select } from "../../src/marcspec/index.js";
import { MarcRecord } from "../../src/model/record.js";

const record = MarcRecord.builder("00714cam a2200205 a 4500")
  .control("001", "x1")
  .control("007", "ta")
  .control("007", "vd cvaizq")
  .control("008", "990101s1999    nyua          000 0 eng d")
  .data("020", "  ", ["a", "0394170660", "q", "Random House", "q", "paperback", "c", "$4.95"])
  .data("020", "  ", ["a", "0394502884", "q", "Random House", "q", "hardcover", "c", "$12.50"])
  .data("020", "  ", ["z", "0491001304", "q", "set"])
  .data("100", "1 ", ["6", "880-01", "a", "Name"])
  .data("245", "14", ["a", "The owls /", "c", "Kim", "b", "a {b}|c=d?"])
  .data("300", "  ", ["a", "one", "a", "two", "a", "three"])
  .data("300", "  ", ["a", "four"])
  .data("300", "  ", ["a", "five"])
  .data("500", "  ", ["a", "𠀀é𠀁", "b", "", "_", "low", "$", "dollar"])
  .data("650", " 0", ["a", "Owls", "z", "Peru", "x", "Food"])
  .data("651", " 7", ["a", "Peru"])
  .data("800", "11", ["a", "Poe, Edgar Allan"])
  .data("880", "1 ", ["6", "100-01/(2/r", "a", "שם"])
  .data("880", "04", ["6", "245-02/(2/r", "a", "ספר"])
  .build();

/** A row is a spec, blanks, and the result as JSON. */
function table(rows: string): void {
  const cases = rows.trim().split("\n");
  it.each(cases.map((row) => /(\S+) +(.*)/.exec(row)!.slice(1)))("%s", (spec, expected) => {
    expect(select(record, spec)).toEqual(JSON.parse(expected));
  });
}

describe("fields", () => {
  table(String.raw`
    LDR        ["00714cam a2200205 a 4500"]
    LDR[1]     []
    LDR$a      []
    007        ["ta", "vd cvaizq"]
    00./0      ["x", "t", "v", "9"]
    6..        ["Owls Peru Food", "Peru"]
    6XX$a      ["Owls", "Peru"]
    ...[0]     ["x1"]
    999        []
  `);
});

describe("characters", () => {
  table(String.raw`
    LDR/0-4    ["00714"]
    LDR/6      ["a"]
    008/35-37  ["eng"]
    008/07-10  ["1999"]
    007/1-#    ["a", "d cvaizq"]
    007/#      ["a", "q"]
    007/#-0    ["a", "q"]
    007/#-#    ["a", "q"]
    007/#-3    ["ta", "aizq"]
    007/3-99   ["cvaizq"]
    245$a/#-1  [" /"]
    500$a/0-1  ["𠀀é"]
    500$a/#    ["𠀁"]
  `);
});

describe("subfields", () => {
  table(String.raw`
    245$a          ["The owls /"]
    650$a$x$z      ["Owls", "Peru", "Food"]
    650$a-y        ["Owls", "Food"]
    100$0-9        ["880-01"]
    ...$_$$        ["low", "dollar"]
    245$a/0$a/#    ["T", "/"]
    500$b          [""]
    001$a          []
  `);
});

describe("occurrences", () => {
  table(String.raw`
    300[0]          ["one two three"]
    300[1]          ["four"]
    300[0-1]$a[0]   ["one", "four"]
    300[1-#]        ["four", "five"]
    300[#]          ["five"]
    300[#-1]        ["four", "five"]
    300[3]          []
    300$a[#]        ["three", "four", "five"]
    300[0]$a[#-1]   ["two", "three"]
    020[0]$a-q[0]   ["0394170660", "Random House", "$4.95"]
  `);
});

describe("indicators", () => {
  table(String.raw`
    880^1      ["1", "0"]
    880[1]^2   ["4"]
    100^2      [" "]
    008^1      []
  `);
});

describe("operators", () => {
  table(String.raw`
    020$c{$q=\paperback}      ["$4.95"]
    020$c{$q!=\paperback}     ["$12.50"]
    020$c{$q~\cover}          ["$12.50"]
    020$c{$q!~\cover}         ["$4.95"]
    020$q[#]{$c}              ["paperback", "hardcover"]
    020$q[#]{?$c}             ["paperback", "hardcover"]
    020$q{!$c}                ["set"]
    651$a{$a=650$z}           ["Peru"]
    651$a{\Peruvian~$a}       ["Peru"]
    651$a{$a~\Peruvian}       []
  `);
});

describe("a side with no data", () => {
  table(String.raw`
    001{999=\x}      []
    001{999!=\x}     []
    001{999!~\x}     []
    001{999?245}     []
    001{999!998}     []
    001{245=999}     []
    001{245!=999}    ["x1"]
    001{245~999}     []
    001{245!~999}    ["x1"]
    001{245!999}     ["x1"]
  `);
});

describe("chained and repeated subspecs", () => {
  table(String.raw`
    008/18{LDR/6=\t}                                         []
    245$c{007/0=\a|007/0=\t}                                 ["Kim"]
    008/18{LDR/6=\a}{LDR/7=\a|LDR/7=\c|LDR/7=\d|LDR/7=\m}    ["a"]
    008/18{LDR/6=\a}{LDR/7=\s}                               []
    880$a{100$6~$6/3-5}{100$6~\880}                          ["שם"]
    020$z$a{$q=\hardcover}                                   ["0394502884", "0491001304"]
  `);
});

describe("abbreviations", () => {
  table(String.raw`
    007[1]/3{/0=\v}               ["c"]
    007[1]/3{007[1]/0=\v}         ["c"]
    007/1{/0=\v}                  ["d"]
    007/0{=\v}                    ["v"]
    245$a{/#=\/}                  ["The owls /"]
    245$a{245$a/0-2=\The}         ["The owls /"]
    300$a{/0=\t}                  ["two", "three"]
    020$q{~\back}                 ["paperback"]
    800[0]{$a~\Poe}{^2=\1}        ["Poe, Edgar Allan"]
    300[2]{[1]}                   ["five"]
    300[2]{[3]}                   []
    007/0{[1]/0=\v}               ["t", "v"]
    300$a[0]{[1]}                 ["one"]
    300$a/0{[1]/1=\w}             ["o", "t", "t"]
    880^1{^2=\4}                  ["0"]
    880^2{[1]$a}                  [" ", "4"]
    880^2{[1]^1=\1}               []
    020$z{!020$a}                 ["0491001304"]
    020$z{020$z!020$a}            ["0491001304"]
    020$z{!020[0-#]$a}            []
  `);
});

describe("strings", () => {
  table(String.raw`
    020[0]$a{$q=\Random\sHouse}      ["0394170660"]
    020$a{$c=\\$4.95}                ["0394170660"]
    020$a{$c=\$4.95}                 ["0394170660"]
    245$c{$b=\a\s\{b\}\|c\=d\?}      ["Kim"]
    880$a{^2=\\s}                    ["שם"]
    880^1{$a=\ספר}                   ["0"]
    500$_{$b=\}                      ["low"]
  `);
});

it("compiles a spec for many records", () => {
  const ids = compileSpec("001");
  expect([record, MarcRecord.from(), record].map(ids)).toEqual([["x1"], [], ["x1"]]);
});

it("refuses what is not a record", () => {
  expect(() => select(record.toJSON() as never, "001")).toThrow(/expected a MarcRecord/);
});
