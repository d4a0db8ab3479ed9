import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { decodeText, findCharset } from "../../src/charsets/index.js";
import { useIconv } from "../../src/charsets/library.js";

useIconv();

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const iconv = (from, to, input) =>
  spawnSync("iconv", ["-c", "-f", from, "-t", to], { input, maxBuffer: 1e8 }).stdout;
const lines = (bytes) => bytes.toString("latin1").split("\n");

/** Private use aside, every character of the first three planes. */
const CHARACTERS = [...range(0x20, 0xd7ff), ...range(0xf900, 0xfffc), ...range(0x20000, 0x2ffff)]
  .map((point) => String.fromCodePoint(point))
  .join("\n");

/** Our name, iconv's, and the characters that iconv gives in place of those of the Encoding Standard. */
const CHARSETS = [
  ...[...range(1, 11), ...range(13, 15)].map((part) => [`iso-8859-${part}`]),
  ...[874, ...range(1250, 1257)].map((page) => [`windows-${page}`]),
  ...["us-ascii", "cp437", "cp850", "cp852", "cp866", "koi8-r", "koi8-u", "gbk"].map((name) => [
    name,
  ]),
  ["windows-1258", "windows-1258", "ṌṍṎṏṸṹ"],
  ["macintosh", "macintosh", "Δ"],
  ["x-mac-cyrillic", "mac-cyrillic", "¤"],
  ["euc-kr", "cp949"],
  ["shift_jis", "cp932"],
  ["big5", "big5-hkscs", "\x80¢£¥•‾∼⊕☉♁／＼､"],
  ["gb18030", "gb18030", "𠂇𠂉𠃌𡗗𢦏𤇾"],
  ["euc-jp", "euc-jp", "¢£¬‖−〜"],
  ["iso-2022-jp", "iso-2022-jp", "¢£¬‖−〜"],
].map(([name, theirs = name, variants = ""]) => ({ name, theirs, variants }));

it.each(CHARSETS)("reads every character of $name as iconv does", ({ name, theirs, variants }) => {
  const codes = lines(iconv("utf-8", theirs, CHARACTERS)).filter(Boolean);
  const bytes = Buffer.from(codes.join("\n"), "latin1");
  const expected = iconv(theirs, "utf-8", bytes).toString().split("\n");
  const read = decodeText(bytes, findCharset(name)).text.split("\n");
  expect(expected.length).toBeGreaterThan(90);
  // For two code pages iconv composes a letter with its marks.
  const differing = expected.filter((text, at) => text.normalize() !== read[at]?.normalize());
  expect(differing.filter((text) => !variants.includes(text)).join("")).toBe("");
});
