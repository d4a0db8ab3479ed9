import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeText, findCharset, iso5426, marc8, utf8 } from "../../src/charsets/index.js";
import { isUtf8 } from "../../src/model/bytes.js";
import { isEscapedDelimiter } from "../../src/model/delimiters.js";
import { Packer } from "../../src/model/packed/index.js";
import { raw, spelled } from "./support.js";

describe("findCharset", () => {
  it.each([
    ["marc-8", "marc8 MARC-8 ansel"],
    ["utf-8", "utf8 UTF_8 unicode-1-1-utf-8"],
    ["iso-5426", "iso5426 ISO_5426"],
    ["iso-8859-1", "latin1 Latin-1 ISO8859-1 iso_8859-1:1987 l1"],
    ["iso-8859-2", "iso8859-2 latin2 Latin-2"],
    ["iso-8859-15", "latin9 iso885915"],
    ["windows-1251", "cp1251 WIN-1251"],
    ["windows-1252", "cp1252 x-cp1252"],
    ["cp866", "ibm866 866 csibm866"],
    ["cp850", "IBM850"],
    ["koi8-r", "KOI8R koi8"],
    ["macintosh", "MacRoman"],
    ["shift_jis", "Shift-JIS sjis cp932"],
    ["gbk", "gb2312 cp936"],
    ["big5", "Big-5"],
    ["euc-kr", "EUC_KR"],
  ])("knows %s", (name, labels) => {
    expect(findCharset(name)?.name).toBe(name);
    for (const label of labels.split(" "))
      expect(findCharset(label), label).toBe(findCharset(name));
  });

  it.each(["", "utf-16", "UTF-16BE", "ucs-2", "iso-8859-12", "iso-2022-kr", "constructor"])(
    "does not know %j",
    (label) => expect(findCharset(label)).toBeUndefined(),
  );
});

describe("decodeText", () => {
  it.each([
    ["latin1", "\x88L'\x89\xe9\x93", "\x88L'\x89é\x93", -1],
    ["latin5", "\x88\xfd", "\x88ı", -1],
    ["ascii", "a\xe9", "a\ufffd", 1],
    ["cp1252", "\x93\x80\xe9\x94\x81", "“€é”\ufffd", 4],
    ["cp1251", "\xd1\xee\xe2\xe0\x98", "Сова\ufffd", 4],
    ["cp866", "\x91\xae\xa2\xa0\x1c\x7f", "Сова\x1c\x7f", -1],
    ["cp437", "\x82\xe1", "éß", -1],
    ["cp850", "\x9b\xb5", "øÁ", -1],
    ["cp852", "\x9d\xfd", "Łř", -1],
    [
      "iso5426",
      "\x88L'\x89\xc2et\xc2\xc3\xf9\xc2\x1fa",
      "\x98L'\x9ce\u0301tø\u0301\u0302\u0301\x1fa",
      -1,
    ],
    ["iso5426", "a\x1bn\xb3", "a\ufffdn\ufffd", 1],
    ["shift_jis", "\x93\xfa\x1fa\x96\x7b", "日\x1fa本", -1],
    ["shift_jis", "\x93\xfa\x93\x1fab", "日\ufffd\x1fab", 2],
    ["shift_jis", "\x93\xfa\x1a\x1c\x7f", "日\x1a\x1c\x7f", -1],
    ["gb18030", "\x84\x31\xa4\x37", "\ufffd", -1],
    ["utf8", "\xef\xbb\xbf\xef\xbf\xbd", "\ufeff\ufffd", -1],
    ["utf8", "a\x1e\xe2\x82b\xff", "a\x1e\ufffdb\ufffd", 2],
  ])("reads %s %j", (label, bytes, text, lostAt) => {
    expect(decodeText(raw(bytes), findCharset(label)!)).toEqual({ text, lostAt });
  });
});

describe("every decoder", () => {
  const pieces = [
    "\x1b",
    "\x1b$1",
    "\x1b$)1",
    "\x1b(N",
    "\x1f",
    "\x1e",
    "&#x1F",
    ";",
    "!0!",
    "\xe2",
  ];
  const anyByte = fc.nat(255).map((byte) => String.fromCharCode(byte));
  const junk = fc.string({ unit: fc.oneof(fc.constantFrom(...pieces), anyByte), maxLength: 40 });
  const charsets = [utf8, marc8, iso5426, findCharset("cp1252")!, findCharset("big5")!];

  it.each(charsets)("escapes 1D and 1E: $name", (charset) => {
    const out = new Packer(0);
    charset.decode(raw("\x1fa\x1d\x1e"), 0, 4, out);
    expect([spelled(out.written()), out.hasEscapedDelimiters]).toEqual(["\x1fa\xfd\xfe", true]);
  });

  it.each(charsets)("gives packed form for any bytes, and keeps to its range: $name", (charset) => {
    const check = (head: string, field: string, tail: string) => {
      const [alone, amid] = [new Packer(0), new Packer(0)];
      const lostAt = charset.decode(raw(field), 0, field.length, alone);
      const end = head.length + field.length;
      const lostAmid = charset.decode(raw(head + field + tail), head.length, end, amid);
      const packed = alone.written();
      expect(spelled(amid.written())).toBe(spelled(packed));
      expect(lostAmid).toBe(lostAt < 0 ? -1 : head.length + lostAt);
      expect(isUtf8(packed.map((byte) => (isEscapedDelimiter(byte) ? 0x20 : byte)))).toBe(true);
      expect(alone.hasEscapedDelimiters).toBe(packed.some(isEscapedDelimiter));
      expect(spelled(packed).replace(/[^\x1d-\x1f]/g, "")).toBe(field.replace(/[^\x1f]/g, ""));
    };
    fc.assert(fc.property(junk, junk, junk, check), { seed: 2709, numRuns: 3000 });
  });

  it("replaces ill-formed UTF-8 as TextDecoder does", () => {
    const byte = fc.constantFrom(
      ...raw("a\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xe0\xe2\xed\xf0\xf4\xf5"),
    );
    const holds = (list: number[]) => {
      const bytes = Uint8Array.from(list);
      return decodeText(bytes, utf8).text === new TextDecoder().decode(bytes);
    };
    fc.assert(fc.property(fc.array(byte), holds), { seed: 2709, numRuns: 5000 });
  });
});
