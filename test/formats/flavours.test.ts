// What differs between the flavours of MARC, and between exporters of ISO 2709.
import { checkRecord, decodeOne, encode, flavourOf, fromMarcInJson, MarcRecord } from "marchub";
import { diffRecords } from "marchub/testing";
import { describe, expect, test } from "vitest";
import { chunked, iso, latin1, LEADER, lines, outcome, read } from "../support/records.js";

const UNIMARC = "00000nam0 2200000   450 ";
const coded = (sets) => `  $a20240105d2024    m  y0frey${sets}    ba`;
const FIXED = "240105s2024    xx            000 0 eng  ";

/** Both paths, and any size of chunk, give the same. */
function readAlike(text, options = {}) {
  const bytes = latin1(text);
  const whole = outcome([bytes], options);
  expect(outcome(chunked(bytes, 7), { ...options, plain: true })).toEqual(whole);
  expect(whole.error).toBeUndefined();
  return { records: whole.records, codes: [...new Set(whole.diagnostics.map(({ code }) => code))] };
}

// prettier-ignore
test.each([
  ["marc21", LEADER, [["008", FIXED], ["100", "1 $aKim, Zoe"], ["245", "10$aOwls"]]],
  ["marc21", UNIMARC, [["008", FIXED], ["245", "10$aOwls"]]],
  ["marc21", UNIMARC, [["100", "1 $aKim, Zoe"]]],
  ["marc21", "00000nx  a22000001n 4500", [["004", "1"], ["852", "  $aX"]]],
  ["unimarc", UNIMARC, [["008", "Aax3"], ["100", coded("0103")], ["200", "1 $aHiboux"]]],
  ["unimarc", LEADER, [["008", FIXED], ["100", coded("50  ")], ["101", "0 $afre"], ["200", "1 $aH"]]],
  ["unimarc", "00000nx  i2200000   45  ", [["100", "  $a20240105afrey0103    ba0"], ["245", "  $aC"]]],
  ["unimarc", LEADER, [["200", "1 $aHiboux"]]],
  ["danmarc", LEADER, [["001", "00$a1$b2"], ["245", "00$aUgler"]]],
  ["danmarc", UNIMARC, [["004", "  $rn"], ["008", "  $a1991"], ["245", "  $aUgler"]]],
])("%s is told by its signs: case %#", (flavour, leader, fields) => {
  expect(flavourOf(decodeOne(latin1(iso(fields, leader))))).toBe(flavour);
});

describe.each([
  [UNIMARC, (sets) => coded(sets)],
  ["00000nx  a2200000   45  ", (sets) => `  $a20240105afrey${sets}    ba0`],
])("UNIMARC under the leader %j", (leader, hundred) => {
  const stored = (sets, title) =>
    latin1(
      iso(
        [
          ["100", hundred(sets)],
          ["200", `1 $a${title}`],
        ],
        leader,
      ),
    );
  const record = decodeOne(stored("0103", "h\xc2eron"), { mode: "strict" });

  test("states the charset that it is written in", () => {
    expect(Buffer.from(encode(record, "iso2709"))).toEqual(stored("50  ", "he\xcc\x81ron"));
  });

  test("is equal whatever charset it states, and only then", () => {
    const copy = decodeOne(encode(record, "iso2709"));
    expect([copy.equals(record), diffRecords(record, copy)]).toEqual([true, []]);
    const changes = diffRecords(record, copy.setSubfield("200", "a", "Ibis"));
    expect(changes.map(({ tag }) => tag)).toEqual(["200"]);
    expect(
      copy.setSubfield("100", "a", copy.value("100", "a").replace("fre", "ita")).equals(record),
    ).toBe(false);
  });
});

test("danMARC's escapes are read once, and its own codes are no faults", () => {
  const fields = [
    ["001", "00$a1"],
    ["245", "00$a@0131 ugle@@0131$\xe5x"],
  ];
  const { records, codes } = readAlike(iso(fields, "00000name 2200000   4500") + "\x1a\x19\x19");
  expect([records[0].values("245", "aå"), codes]).toEqual([["ı ugle@0131", "x"], []]);
  expect(decodeOne(encode(records, "iso2709"), { mode: "strict" }).fields).toEqual(
    records[0].fields,
  );
  expect(checkRecord(records[0])).toEqual([]);
});

describe.each(["^", "-", "#", "\\", "\xa0"])("%j for a blank", (sign) => {
  const spoil = (text) => text.replaceAll(" ", sign);
  const payload = (leader) => ({
    leader,
    fields: [
      { "001": `a${sign}1` },
      { "008": spoil(FIXED) },
      { 650: { ind1: sign, ind2: "0", subfields: [{ a: `Owls${sign}é` }] } },
    ],
  });
  const mended = MarcRecord.builder(LEADER)
    .control("001", `a${sign}1`)
    .control("008", FIXED)
    .data("650", " 0", ["a", `Owls${sign}é`])
    .build();

  test("is mended where the leader shows it", () => {
    const { records, codes } = read(JSON.stringify(payload(spoil(LEADER))));
    expect([records, codes.filter((code) => code !== "NOT_ASCII")]).toEqual([
      [mended],
      ["BLANK_STAND_IN"],
    ]);
    expect(fromMarcInJson(payload(spoil(LEADER)), { quiet: true })).toEqual(mended);
    const stored = readAlike(
      iso(
        [
          ["008", spoil(FIXED)],
          ["650", `${sign}0$aOwls`],
        ],
        spoil(LEADER),
      ),
      { charset: "latin1" },
    );
    expect(lines(stored.records[0])).toEqual(
      lines(mended.remove("001").setSubfield("650", "a", "Owls")),
    );
  });

  test("stays under a sound leader, and checkRecord points it out", () => {
    const record = fromMarcInJson(payload(LEADER), { quiet: true });
    expect(record.toJSON()).toEqual(payload(LEADER));
    expect(
      checkRecord(record).map(({ tag, message }) => [tag, /stands for a blank/.test(message)]),
    ).toEqual([
      ["008", true],
      ["650", true],
    ]);
  });
});

test.each([
  ["\xc3\xa10$aOwls", "á0$aOwls"],
  ["10$aOwls$\xe7\x8c\xabx", "10$aOwls$猫x"],
])("an indicator or code beyond ASCII is kept and reported: %j", (content, line) => {
  const { records, codes } = readAlike(iso([["245", content]]));
  expect([lines(records[0]), codes]).toEqual([[`=245  ${line}`], ["NOT_ASCII"]]);
  expect(read(encode(records, "marcxml")).codes).toEqual(["NOT_ASCII"]);
});

describe("ISO 2709 as exporters spoil it", () => {
  const title = `Owls # of ${"the north ".repeat(20)}`;
  const sound = iso([
    ["001", "7"],
    ["245", `10$a${title}$bguide`],
    ["650", " 0$aOwls"],
  ]);
  const expected = lines(decodeOne(latin1(sound)));
  const fold = (text, width, end) => text.replace(new RegExp(`[^]{1,${width}}`, "g"), `$&${end}`);
  const isis = `${sound.slice(0, 5)}0000000${sound.slice(12, 17)}000${sound.slice(20)}`
    .replace(/[\x1d\x1e]/g, "#")
    .replaceAll("\x1f", "^");

  test.each([
    ["folded at 80", fold(sound, 80, "\r\n").repeat(2), []],
    ["folded across records", fold(sound.repeat(2), 72, "\n"), []],
    ["CDS/ISIS", fold(isis, 80, "\r\n").repeat(2), ["NO_LEADER"]],
    ["CDS/ISIS in one line", isis.repeat(2), ["NO_LEADER"]],
    ["a full stop for a terminator", `${sound.slice(0, -1)}.`.repeat(2), ["BAD_TERMINATOR"]],
    ["short lengths", sound.replace(/245(\d{3})\d/, "245$10").repeat(2), ["BAD_DIRECTORY"]],
    ["a wrong length", `00099${sound.slice(5)}`.repeat(2), ["BAD_LENGTH"]],
    [
      "no base address",
      `${sound.slice(0, 12)}00000${sound.slice(17)}`.repeat(2),
      ["BAD_BASE_ADDRESS"],
    ],
  ])("%s", (_, text, codes) => {
    const result = readAlike(text);
    expect([result.records.map(lines), result.codes]).toEqual([[expected, expected], codes]);
  });

  test("a character of several bytes fills one position of the leader", () => {
    const { records, codes } = readAlike(`${sound.slice(0, 17)}7\xef\xbf\xbdc${sound.slice(20)}`);
    expect([records[0].leader.slice(17), lines(records[0])]).toEqual(["7 c4500", expected]);
    expect(codes).toContain("BAD_LEADER");
  });
});

test("UTF-8 that was encoded twice is found, and mended on request", () => {
  const text = encode(
    MarcRecord.builder().data("260", "  ", ["a", "TÃ¢rgu", "b", "Târgu"]).build(),
    "json",
  );
  expect(checkRecord(decodeOne(text)).map(({ code }) => code)).toEqual(["DOUBLE_ENCODING"]);
  expect(decodeOne(text, { fixDoubleEncoding: true }).values("260", "ab")).toEqual([
    "Târgu",
    "Târgu",
  ]);
});

test("a stray hyphen in the leader leaves the hyphens of an 007", () => {
  const { records } = read(
    "=LDR  00000cam a2200000-a 4500\n=007  cr|||||---|||||\n=245  00$aOwls\n",
  );
  expect(records[0].value("007")).toBe("cr|||||---|||||");
});

test("a 100 without a name does not make a record MARC 21", () => {
  const text = `=LDR  ${LEADER}\n=100  \\\\$bd$c1999\n=101  0\\$aslv\n=200  1\\$aSove\n`;
  expect(flavourOf(read(text).records[0])).toBe("unimarc");
});

test("a file folded as a whole may have a line end inside a record's length", () => {
  const one = iso([["245", "00$aOwls"]], LEADER);
  const text = `${one}${one.slice(0, 2)}\r\n${one.slice(2)}`;
  const { records, codes } = readAlike(text);
  expect([records.map((record) => record.value("245", "a")), codes]).toEqual([
    ["Owls", "Owls"],
    [],
  ]);
});
