// Debian's yaz and libxml2-utils: TurboMARC both ways, and the note on LC's schema against that schema.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode, MarcRecord } from "marchub";
import { expect, test } from "vitest";
import { root, scratchFolder } from "../support/files.js";
import { LEADER, write } from "../support/records.js";

const shared = join(root, "../shared");
const run = (command, args, input) =>
  spawnSync(command, [...args, "input"], { cwd: scratchFolder({ input }), maxBuffer: 1 << 28 });
const yaz = (input, from, to) => run("yaz-marcdump", ["-i", from, "-o", to], input).stdout;
const fieldsOf = (input) =>
  decode(input, { quiet: true }).map(({ fields }) => JSON.stringify(fields));
const start = MarcRecord.builder(LEADER).control("001", "x1").build();
const withField = (tag, ind1, ...codes) =>
  start.append({
    tag,
    ind1,
    ind2: " ",
    subfields: codes.map((code) => ({ code, value: " <x> & 🦉" })),
  });

test.each(readdirSync(join(shared, "corpus/gpo/xml")))(
  "%s passes through yaz's TurboMARC and ours",
  (name) => {
    const xml = readFileSync(join(shared, "corpus/gpo/xml", name));
    const expected = fieldsOf(xml);
    expect(expected.length).toBeGreaterThan(10);
    expect(fieldsOf(yaz(xml, "marcxml", "turbomarc"))).toEqual(expected);
    expect(
      fieldsOf(yaz(encode(decode(xml, { quiet: true }), "turbomarc"), "turbomarc", "marcxml")),
    ).toEqual(expected);
  },
);

test("yaz reads the tags and codes that we put in attributes", () => {
  const records = [withField("CAT", '"', "A", "?", "<", "å"), withField("2 5", " ", "a")];
  expect(fieldsOf(yaz(encode(records, "turbomarc"), "turbomarc", "marcxml"))).toEqual(
    records.map(({ fields }) => JSON.stringify(fields)),
  );
});

test("the note is given just where xmllint refuses the record", () => {
  const ascii = Array.from({ length: 95 }, (_, at) => String.fromCharCode(0x20 + at));
  const records = [
    ...ascii.flatMap((character) => [
      withField("500", character, "a"),
      withField("500", " ", character),
      withField(`5A${character}`, " ", "a"),
    ]),
    ...["000", "00a", "010", "FMT"].flatMap((tag) => [
      withField(tag, " ", "a"),
      start.append({ tag, value: "x" }),
    ]),
    ...[...LEADER].flatMap((_, at) =>
      [..." |Z7"].map((character) =>
        start.withLeader(LEADER.slice(0, at) + character + LEADER.slice(at + 1)),
      ),
    ),
    withField("500", " "),
    withField("500", " ", "a").append({ tag: "005", value: "x" }),
  ];
  const written = records.map((record) => write([record], "marcxml"));
  const files = Object.fromEntries(written.map(({ output }, number) => [number, output]));
  const schema = join(shared, "reference/MARC21slim.xsd");
  const { stderr } = spawnSync("xmllint", ["--noout", "--schema", schema, ...Object.keys(files)], {
    cwd: scratchFolder(files),
    encoding: "utf8",
  });
  const refused = [...stderr.matchAll(/^(\d+) fails to validate/gm)].map(([, number]) =>
    Number(number),
  );
  expect(refused.length).toBeGreaterThan(100);
  expect(written.flatMap(({ codes }, number) => (codes.length > 0 ? number : []))).toEqual(refused);
});
