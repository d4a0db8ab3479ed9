// UNIMARC as any catalogue might have it: any tag, repeated at will, with wrong codes and short values.
import { flavourOf, MarcRecord } from "marchub";
import { unimarcToMarc21 } from "marchub/marc21";
import { expect, test } from "vitest";
import { random, SEED } from "../support/mutate.js";
import { errorsIn, linesOf, lostWords } from "./unimarc-support.js";

const next = random(SEED);
const pick = (choices) => choices[next(choices.length)];
const some = (most: number, make) => Array.from({ length: next(most + 1) }, make);

const CODES = "abcdefghijklmnopqrstuvwxyz0123456789";
const VALUES = [
  "fre",
  "scr",
  "FR",
  "070",
  "aut",
  "lc",
  "e-fr",
  "a01",
  "ba",
  "ca",
  "1999",
  "",
  " ",
  "(",
  "=",
];
const EMBEDDED = [
  "001x",
  "2001 ",
  "700 1",
  "71002",
  "50010",
  "010  ",
  "210  ",
  "225  ",
  "5300 ",
  "2",
];

let words = 0;
const word = () => `w${(words++).toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}é`;
const text = () =>
  pick(["", "", "", "= ", ", ", "(", "\x88Le \x89"]) +
  word() +
  pick(["", "", "", " :", ".", ")", " /"]);
const coded = () => some(36, () => pick("abcdefghijklmnopqrstuvwxyz0011  |#é")).join("");

function valueOf(tag: string, code: string) {
  if (code === "1") return pick(EMBEDDED);
  if (code === "6") return "a01";
  if (tag === "100") return pick(["20260105", "2026"]) + coded();
  if (next(4) === 0) return pick(VALUES);
  return tag[0] === "1" ? coded() : text();
}

function field(tag: string, codes: string[]) {
  if (tag < "010") return { tag, value: pick([word(), "20260105", ""]) };
  const subfields = codes.map((code) => ({ code, value: valueOf(tag, code) }));
  return { tag, ind1: pick(" 0123479|#"), ind2: pick(" 0123479|#"), subfields };
}

function check(fields) {
  const leader = `00000${pick("ncdo ")}${pick("aabcdefgijklmr ")}${pick("mmsaci ")}  2200000${pick(" 123x")}  450 `;
  const source = MarcRecord.from({ leader, fields });
  if (flavourOf(source) !== "unimarc") return 0;
  const result = unimarcToMarc21(source);
  const faults = [...errorsIn(result), ...lostWords(source, result)];
  if (flavourOf(result) !== "marc21") faults.push("it is not MARC 21");
  if (/[\x88\x89]/.test(linesOf(result).join())) faults.push("it has non-filing marks");
  if (faults.length > 0) expect({ faults, source: linesOf(source) }).toEqual({});
  return 1;
}

const TAGS = Array.from({ length: 999 }, (_, at) => String(at + 1).padStart(3, "0"));
const COMMON =
  "100 101 102 105 106 110 115 116 120 121 125 126 135 200 210 461 500 604 700 710".split(" ");
const SIGNS = () => [field("200", ["a"]), field("101", ["a"]), field("801", ["b"])];

test("every tag, with every subfield twice, three times over", () => {
  const all = [...CODES.replace("1", "")].flatMap((code) => [code, code]);
  const counts = TAGS.map((tag) =>
    check([...SIGNS(), field(tag, all), field(tag, all), field(tag, all.slice(0, 52))]),
  );
  expect(counts.filter(Boolean).length).toBeGreaterThan(990);
});

test("fields at random", () => {
  const codes = () => some(7, () => pick(pick(["aab", "a167", `${CODES}A$é`])));
  const any = () => field(pick(pick([TAGS, COMMON])), codes());
  const counts = Array.from({ length: 1500 }, () =>
    check([...SIGNS().filter(() => next(3) > 0), ...some(16, any)]),
  );
  expect(counts.filter(Boolean).length).toBeGreaterThan(800);
});

test("every code in every position of the coded fields", () => {
  let count = 0;
  for (const sign of "abcdefghijklmnopqrstuvwxyz01 |")
    for (const kind of ["am", "as", "lm", "em", "cm", "gs"])
      for (const first of ["c", sign]) {
        const value = first + sign.repeat(35);
        const subfields = [..."ab"].map((code) => ({ code, value }));
        const fields = COMMON.slice(1, 13)
          .concat("124")
          .map((tag) => ({ tag, ind1: " ", ind2: " ", subfields }));
        const builder = MarcRecord.builder(`00000n${kind}  2200000   450 `);
        const start = builder.data("100", "  ", ["a", `20260105${sign.repeat(28)}`]).build();
        const source = MarcRecord.from({
          leader: start.leader,
          fields: [...start.fields, ...fields],
        });
        count += Number(flavourOf(source) === "unimarc");
        expect([value, errorsIn(unimarcToMarc21(source))]).toEqual([value, []]);
      }
  expect(count).toBe(360);
});

test("every country and relator that is mapped is a current MARC code", () => {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  const record = MarcRecord.builder("00000nam  2200000   450 ")
    .data(
      "102",
      "  ",
      letters.flatMap((one) => letters.map((two) => ["a", one + two])),
    )
    .data("200", "1 ", ["a", "Owls"])
    .data("700", " 1", [["a", "Exemple"], ...TAGS.map((number) => ["4", number])])
    .build();
  const result = unimarcToMarc21(record);
  expect(errorsIn(result)).toEqual([]);
  expect(result.values("044", "a").length).toBeGreaterThan(240);
  expect(result.values("100", "4").length).toBeGreaterThan(100);
});
