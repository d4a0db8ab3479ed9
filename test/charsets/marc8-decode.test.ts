import { describe, expect, it } from "vitest";
import { decodeText, marc8, mnemonicBytes, mnemonicText } from "../../src/charsets/index.js";
import { raw, spelled, toMarc8 } from "./support.js";

describe("reading MARC-8", () => {
  it.each([
    ["a mark", "Caf\xe2e", "Cafe\u0301"],
    ["stacked marks, in their order", "\xe3\xf2a", "a\u0302\u0323"],
    ["a mark on a letter of ANSEL", "\xe2\xbc", "ơ\u0301"],
    ["a mark on a blank", "\xe2 x", " \u0301x"],
    ["a mark across an escape", "\xe2\x1b(NA", "а\u0301"],
    ["a mark with no base", "a\xe2\x1fbc", "a\u0301\x1fbc"],
    ["a ligature", "\xebt\xecs", "t\u0361s"],
    ["a double tilde", "\xfan\xfbg", "n\u0360g"],
    ["a lone second half", "t\xecs \xfbg", "ts\ufe21 g\ufe23"],
    ["a second half in another subfield", "\xebt\x1fa\xecs", "t\u0361\x1fas\ufe21"],
    ["technique 1", "H\x1bb2\x1bsO\x1bp4\x1bga", "H₂O⁴α"],
    ["G0, with a space", "\x1b(NSOWA I\x1b(B.", "сова и."],
    ["G0 by a comma, left by ESC s", "\x1b,NA\x1bsA", "аA"],
    ["G1", "\x1b)N\xc1A\x1b-Q\xc4", "аAё"],
    ["an extended set in G0", "\x1b(QD", "ё"],
    ["both names of ANSEL", "\x1b)N\x1b)!E\xa1\x1b)N\x1b)E\xa1", "ŁŁ"],
    ["EACC, with spaces", "\x1b$1!0! !# !0!", "一 \u3000一"],
    ["EACC by a comma, and in G1", "\x1b$,1!0!\x1b(B\x1b$)1a\xa1\xb0\xa1", "一a一"],
    ["EACC beyond the basic plane", "\x1b$1!uY", "\u{212c4}"],
    ["Innovative's punctuation", "\x1b$1! =\x7f \x14", "…—"],
    ["the default sets after a delimiter", "\x1b(N\x1b)QA\x1faA\xa1", "а\x1faAŁ"],
    ["controls in any set", "\x88a\x89\x1b)4\x8d\x1b$1\x8e\t", "\x98a\x9c\u200d\u200c\t"],
    ["ASCII controls", "a\tb\r\n\0\x7f\x1d\x1e", "a\tb\r\n\0\x7f\x1d\x1e"],
    ["references", "&#x2019;&#X1f989;&#xe9;", "’🦉é"],
    ["a mark on a reference", "\xe2&#x025B;", "ɛ\u0301"],
    ["a reference only once", "&#x0026;#x41;", "&#x41;"],
    ["a subfield code as no reference", "\x1f&#x41;", "\x1f&#x41;"],
  ])("reads %s", (_, bytes, text) => {
    expect(decodeText(raw(bytes), marc8)).toEqual({ text, lostAt: -1 });
  });

  it.each(["&#xD800;", "&#x110000;", "&#xFFFFFFFF;", "&#x;", "&#x41", "&#65;", "&#x4G;", "&"])(
    "leaves %s as text",
    (text) => expect(decodeText(raw(text), marc8)).toEqual({ text, lostAt: -1 }),
  );

  it.each([
    ["an unassigned byte", "A\xafB\xff", "A\ufffdB\ufffd", 1],
    ["an unknown set", 'a\x1b("Sb', "a\ufffdb", 1],
    ["an unknown set amid Cyrillic", "\x1b(NA\x1b(ZA", "а\ufffdа", 4],
    ["a stray ESC", "Soci\x1bt\x1b, x\x1b-la", "Soci\ufffdt\ufffd, x\ufffd-la", 4],
    ["a stray ESC after a mark", "\xe2\x1be", "e\u0301\ufffd", 1],
    ["an escape that is cut short", "a\x1b(\x1fbc\x1b", "a\ufffd\x1fbc\ufffd", 1],
    ["an unassigned EACC code", "\x1b$1~~~!0!", "\ufffd一", 3],
    ["an EACC code that is cut short", "\x1b$1!0\x1b(Bx\x1b$1!\x1fay", "\ufffdx\ufffd\x1fay", 3],
    ["an EACC code in braces", "\x1b$1{6924f6}!0!", "\ufffd一", 3],
  ])("loses no more than %s", (_, bytes, text, lostAt) => {
    expect(decodeText(raw(bytes), marc8)).toEqual({ text, lostAt });
  });
});

describe("mnemonics", () => {
  it("name MARC-8 bytes", () => {
    const names = { esc: 0x1b, space: 0x20, Uhorn: 0xad, alif: 0xae, eth: 0xba, iexcl: 0xc6 };
    const marks = { diaer: 0xe8, rcommaa: 0xed, hookl: 0xf7, rcedil: 0xf8, rdbltil: 0xfb };
    for (const [name, byte] of Object.entries({ ...names, ...marks })) {
      expect(mnemonicBytes(name), name).toEqual([byte]);
    }
    expect(mnemonicBytes("eacute")).toEqual([0xe2, 0x65]);
    expect(mnemonicBytes("Zdot")).toEqual([0xe7, 0x5a]);
  });

  it("name text where other tools lose it", () => {
    expect(["mdash", "szlig", "frac12", "nbsp"].map(mnemonicText).join("")).toBe("—ß½\xa0");
  });

  it.each(["", "dollar", "ACUTE", "E2", "constructor"])("do not include {%s}", (name) => {
    expect(mnemonicBytes(name) ?? mnemonicText(name)).toBeUndefined();
  });
});

describe("Sierra's braces", () => {
  it.each([
    ["\x1b(2b{u05F3}ixtd", "ג׳ירפה"],
    ["\x1b(3HhG{u0654}", "بوا\u0654"],
    ["\x1b(NS{u0451}", "сё"],
    ["\x1b$1!04{u3007}!04", "中〇中"],
    ["it{u2019}s \xe2{u0259}", "it’s ə\u0301"],
    ["{u12} {uD800} {u00G0} {u00e9", "{u12} {uD800} {u00G0} {u00e9"],
  ])("read %j as %s", (bytes, text) => {
    expect(decodeText(raw(bytes), marc8)).toEqual({ text, lostAt: -1 });
  });

  it("stay text when we wrote them", () => {
    expect(decodeText(toMarc8("{u05F3}"), marc8).text).toBe("{u05F3}");
  });
});

describe("an EACC run that has lost a byte", () => {
  const text = "中國古代鳥類圖說";
  const whole = spelled(toMarc8(text));

  it.each(Array.from({ length: 3 * text.length }, (_, at) => at))(
    "at %i loses one character",
    (at) => {
      const damaged = whole.slice(0, 3 + at) + whole.slice(4 + at);
      const { text: read, lostAt } = decodeText(raw(damaged), marc8);
      expect(lostAt).toBeGreaterThan(0);
      expect(read).toHaveLength(text.length);
      expect(read.match(/\ufffd/g)).toHaveLength(1);
      // Two bytes and the next can be a code by chance, which moves the loss by one place.
      expect([...read].filter((each, place) => each !== text[place]).length).toBeLessThanOrEqual(2);
    },
  );

  it("is not what an unknown code is taken for", () => {
    expect(decodeText(raw("\x1b$1!04~~~!04!04"), marc8).text).toBe("中\ufffd中中");
  });
});
