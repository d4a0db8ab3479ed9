import { expect, it } from "vitest";
import { decodeText } from "../../src/charsets/index.js";
import { useIconv } from "../../src/charsets/library.js";
import { multiByteCharset, useDecoders } from "../../src/charsets/multi-byte.js";
import { raw } from "./support.js";

const ADDITIONS = [
  ["euc-kr", "\xb9\xe6\x8cc", "방똠"],
  ["big5", "\xad\xbb\x9d\xef", "香嘅"],
];

it.each(ADDITIONS)("reads the additions to %s", (name, bytes, text) => {
  useIconv();
  expect(decodeText(raw(bytes), multiByteCharset(name))).toEqual({ text, lostAt: -1 });
});

it.each(ADDITIONS)("reads them or reports a loss in %s, with no library", (name, bytes, text) => {
  useDecoders(undefined);
  const read = decodeText(raw(bytes), multiByteCharset(name));
  expect(read.text === text || (read.lostAt === 2 && read.text[0] === text[0])).toBe(true);
});
