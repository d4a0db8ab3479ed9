import { describe, expect, it } from "vitest";
import {
  expectOnlyMiddleLost,
  itBehavesAsAFormat,
  LEADER,
  linesOf,
  read,
  recordOf,
  write,
} from "./line-support.js";

describe("line", () => {
  itBehavesAsAFormat("line");
  const owls = recordOf("=001  x1", "=245  10$aOwls$cKim");

  it.each([
    ["ruby-marc", `LEADER ${LEADER}\n001 x1\n245 10 $a Owls $c Kim \n`],
    ["no blanks round codes", `${LEADER}\n001 x1\n245 10$aOwls$cKim\n`],
    ["blanks only after codes", `${LEADER}\n001 x1\n245 10$a Owls$c Kim\n`],
    ["other marks", `${LEADER}\n001 x1\n245 10 *a Owls *c Kim\n`],
    ["comments", `(a warning)\n${LEADER}\n(another)\n001 x1\n245 10 $a Owls $c Kim\n\n`],
    ["a wrapped line", `${LEADER}\n001 x1\n245 10 $a Owls\n    $c Kim\n`],
  ])("reads %s", (_, text) => {
    expect(read(text + text)).toMatchObject({ records: [owls, owls], codes: [] });
  });

  it("reads a leader with a blank length, and lines that an editor trimmed", () => {
    const { records, codes } = read(
      "     nam0 2200000   450\n020    $c ca. $5\n500 1\n501    $a x $b\n",
    );
    expect([records[0]!.leader, codes]).toEqual(["     nam0 2200000   450 ", []]);
    expect(linesOf(records[0])).toEqual([
      "=020  \\\\$cca. {dollar}5",
      "=500  1\\",
      "=501  \\\\$ax$b",
    ]);
  });

  it("repairs a missing leader, indicators and code", () => {
    const { records, codes } = read("245 $a Owls\n500 10 Text\n", { format: "text" });
    expect(linesOf(records[0])).toEqual(["=245  \\\\$aOwls", "=500  10$aText"]);
    expect(codes).toEqual(["NO_LEADER", "BAD_INDICATOR", "NO_SUBFIELD_CODE"]);
  });

  it("reads MARC-8 quietly where the leader says so", () => {
    const { records, codes } = read(
      Buffer.from("00000nam  2200000   4500\n245 10 $a Caf\xe2e\n", "latin1"),
    );
    expect([records[0]!.value("245"), codes]).toEqual(["Cafe\u0301", []]);
  });

  it("keeps what may be a delimiter without its blank, and says so", () => {
    expect(read(`${LEADER}\n001 x1\n245 10 $a Owls$c Kim\n`)).toMatchObject({
      records: [recordOf("=001  x1", "=245  10$aOwls{dollar}c Kim")],
      codes: ["BAD_LINE"],
    });
    const { records, codes } = read(`${LEADER}\n880 10 $6 245-01/$1 $a US$5 or A$b $c x\n`);
    expect([records[0]!.values("880"), codes]).toEqual([["245-01/$1 US$5 or A$b x"], []]);
  });

  it("takes an underscore in MARC::Record's display for text, except at a line's start", () => {
    const text = `LDR      nam a22        4500\n001      x1\n856 40 _uhttp://x/a _b_c\n       _zNote\n`;
    const { records, codes } = read(text);
    expect([records[0]!.leader, codes]).toEqual(["     nam a22        4500", []]);
    expect(linesOf(records[0])).toEqual(["=001  \\x1", "=856  40$uhttp://x/a _b_c$zNote"]);
  });

  it("reads Melinda's text, with a blank length and a control field of its own", () => {
    const { records, codes } = read("LDR         cam a22002777i 4500\nSYS    7\nLOW    ‡aX‡b$1\n");
    expect([records[0]!.leader, codes]).toEqual(["     cam a22002777i 4500", []]);
    expect(linesOf(records[0])).toEqual(["=SYS  {control}7", "=LOW  \\\\$aX$b{dollar}1"]);
  });

  it.each([
    ["Latin-1", "latin1", undefined],
    ["UTF-8", "utf8", undefined],
    ["its own charset", "latin1", "danmarc"],
  ] as const)("reads danMARC2 in %s", (_, encoding, charset) => {
    const text = "001 00 *a1\n245 00 *a@@*å@*@01\n    31 hø*\n    cKim\n     \n500 00 *ax\n$\n";
    const { records, codes } = read(Buffer.from(text + text, encoding), { charset });
    const fields = ["=001  {data}00$a1", "=245  00$a@$å*ı hø$cKim ", "=500  00$ax"];
    expect([records.map(linesOf), codes]).toEqual([[fields, fields], []]);
  });

  it("loses only a damaged record", () => {
    expectOnlyMiddleLost("line", "Two", "T\nwo more", "BAD_LINE");
  });

  it("keeps a price from becoming a subfield", () => {
    const { text, codes } = write([recordOf("=500  \\\\$aUS {dollar}5 each")], "line");
    expect(read(text).records[0]!.values("500", "a")).toEqual(["US $5\u00a0each"]);
    expect(codes).toEqual(["BAD_CHARACTER"]);
  });
});
