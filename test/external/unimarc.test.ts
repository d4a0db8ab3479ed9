// Real UNIMARC records, and MARC::Moose's conversion of them as a second opinion.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, flavourOf } from "marchub";
import { unimarcToMarc21 } from "marchub/marc21";
import { expect, test } from "vitest";
import { errorsIn, lostWords } from "../crosswalks/unimarc-support.js";
import { root } from "../support/files.js";

const recordsIn = (path: string) => [
  ...decode(readFileSync(join(root, "../shared", path)), { quiet: true }),
];

test.each([
  "corpus/unimarc/bnf.mrc",
  "corpus/unimarc/sciences-po.mrc",
  "corpus/pymarc/testunimarc.dat",
  "dialects/unimarc-with-008.mrc",
  "dialects/unimarc-chinese-gb.mrc",
])("%s becomes sound MARC 21, and loses no word", (path) => {
  const records = recordsIn(path);
  expect(records.length).toBeGreaterThan(0);
  for (const record of records) {
    const result = unimarcToMarc21(record);
    expect([flavourOf(record), flavourOf(result)]).toEqual(["unimarc", "marc21"]);
    expect([...errorsIn(result), ...lostWords(record, result)]).toEqual([]);
  }
});

test.each([
  ["245", "a"],
  ["260", "a"],
  ["260", "b"],
  ["300", "a"],
  ["100", "a"],
])("%s $%s has MARC::Moose's words in nine records of ten", (tag, code) => {
  const words = (record) =>
    record
      .values(tag, code)[0]
      ?.match(/[\p{L}\p{N}]+/gu)
      ?.join(" ");
  const pairs = ["bnf", "sciences-po"]
    .flatMap((name) => {
      const theirs = recordsIn(`corpus/unimarc/${name}.marc21.mrc`);
      return recordsIn(`corpus/unimarc/${name}.mrc`).map((record, at) => [
        words(unimarcToMarc21(record)),
        words(theirs[at]),
      ]);
    })
    .filter(([ours, theirs]) => ours && theirs);
  const same = pairs.filter(([ours, theirs]) => ours === theirs);
  expect(same.length / pairs.length).toBeGreaterThan(0.9);
});
