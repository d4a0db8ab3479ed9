import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { decode, detectFormat, encode, formats, MarcRecord } from "marchub";
import { convertFiles, readFiles, writeFile } from "marchub/node";
import { expect, test } from "vitest";
import { fixture, fixturePath, marchub, scratchFolder } from "../support/files.js";
import { fixtureRecords, LEADER, titled } from "../support/records.js";

const sample = fixturePath("sample.mrc");
const bufferOf = (bytes) => new Uint8Array(bytes).buffer;
const rowsOf = (bytes) => parquetReadObjects({ file: bufferOf(bytes) });
const plain = (records) => records.map((record) => record.toJSON());

async function all(source, options?) {
  const records = [];
  for await (const record of readFiles(source, options)) records.push(record);
  return records;
}

async function written(records) {
  const path = join(scratchFolder(), "x.parquet");
  await writeFile(path, records);
  return path;
}

test("a row has the 001, the leader and nested fields", async () => {
  expect(await rowsOf(readFileSync(await written([titled("one")])))).toEqual([
    {
      id: "one",
      leader: LEADER,
      fields: [
        { tag: "001", value: "one", ind1: null, ind2: null, subfields: null },
        {
          tag: "245",
          value: null,
          ind1: "1",
          ind2: "0",
          subfields: [{ code: "a", value: "Owls" }],
        },
      ],
    },
  ]);
});

test("records come back as they were, however odd", async () => {
  const odd = MarcRecord.from({
    leader: LEADER,
    fields: [
      { tag: "005", value: "" },
      { tag: "500", ind1: '"', ind2: "\\", subfields: [] },
      { tag: "FMT", value: "\ufeffBK" },
      {
        tag: "501",
        ind1: " ",
        ind2: " ",
        subfields: [
          { code: "a", value: '\0\x1e\x1f\n"\\𝄞' },
          { code: "b", value: "" },
        ],
      },
    ],
  });
  const records = [MarcRecord.from({ leader: LEADER, fields: [] }), odd, ...fixtureRecords];
  expect(plain(await all(await written(records), { quiet: true }))).toEqual(plain(records));
  expect(await all(await written([]), { quiet: true })).toEqual([]);
});

test("row groups and bytes are the same on any number of threads", async () => {
  const many = Array.from({ length: 900 }, (_, at) => titled(`n${at}`, `${at} owls `.repeat(900)));
  const cwd = scratchFolder({ "in.mrc": encode(many, "iso2709") });
  const file = (name) => readFileSync(join(cwd, name));
  await convertFiles(join(cwd, "in.mrc"), join(cwd, "1.parquet"), { threads: 1 });
  marchub(["convert", "in.mrc", "-o", "2.parquet", "--threads", "2"], { cwd });
  expect(file("2.parquet").equals(file("1.parquet"))).toBe(true);
  expect(parquetMetadata(bufferOf(file("1.parquet"))).row_groups.length).toBeGreaterThan(1);
  const back = marchub(["convert", "2.parquet", "-t", "iso2709", "--threads", "2"], { cwd });
  expect(back.bytes.equals(file("in.mrc"))).toBe(true);
}, 60_000);

test("it is told by its content, also on standard input and in gzip", () => {
  const { bytes } = marchub(["convert", sample, "--to", "parquet"]);
  expect(detectFormat(bytes)).toBe("parquet");
  for (const input of [bytes, gzipSync(bytes)])
    expect(marchub(["convert", "-t", "iso2709"], { input }).bytes).toEqual(fixture("sample.mrc"));
  const kept = marchub(["edit", "-e", "delete 650", "--limit", "1"], { input: bytes }).bytes;
  expect(detectFormat(kept)).toBe("parquet");
});

test("split writes a whole file for each part", async () => {
  const cwd = scratchFolder();
  marchub(["split", sample, "-n", "2", "-o", "p.parquet"], { cwd });
  expect(readdirSync(cwd)).toHaveLength(2);
  expect(plain(await all(cwd))).toEqual(plain(decode(fixture("sample.mrc"))));
});

test("a foreign, cut-off or misnamed file is refused", async () => {
  const whole = readFileSync(await written(fixtureRecords));
  const foreign = Buffer.from(
    parquetWriteBuffer({ columnData: [{ name: "city", data: ["Oslo"] }] }),
  );
  await expect(all(foreign)).rejects.toThrow(/no MARC records: its columns are "city"/);
  for (const size of [8, 200, whole.length - 1])
    await expect(all(whole.subarray(0, size))).rejects.toMatchObject({ code: "BAD_PARQUET" });
  await expect(all(sample, { format: "parquet" })).rejects.toThrow(/not parquet.*iso2709/);
  await expect(all(whole, { format: "marcxml" })).rejects.toThrow(/not marcxml.*parquet/);

  const folder = scratchFolder({ "a.parquet": foreign, "b.parquet": whole });
  const records = readFiles(folder, { quiet: true });
  let count = 0;
  while (!(await records.next()).done) count++;
  expect([count, records.warnings()[0].code]).toEqual([fixtureRecords.length, "PASSED_OVER"]);
});

test("damage anywhere gives records or an error of ours", async () => {
  const path = await written(fixtureRecords);
  const whole = readFileSync(path);
  let refused = 0;
  for (let at = 5; at < whole.length; at += 23) {
    writeFileSync(path, Buffer.from(whole).fill(0xf7, at, at + 1));
    await all(path, { quiet: true }).catch((error) => {
      expect(error.name).toBe("MarcError");
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(10);
}, 60_000);

test("outside marchub/node it says what it needs, and loops over the table pass it by", async () => {
  const bytes = readFileSync(await written(fixtureRecords));
  expect(() => encode(fixtureRecords, "parquet")).toThrow(/marchub\/node/);
  expect(() => decode(bytes)).toThrow(/marchub\/node/);
  expect(formats.parquet.lossless).toBe(true);
  expect([...formats]).not.toContain(formats.parquet);
  expect(marchub(["formats"]).out).toMatch(/^parquet +\.parquet +lossless/m);
});

test("select writes lists where a column may repeat", async () => {
  const specs = "001,Title=245$a,650$a,650[1]$a[0]";
  const rows = await rowsOf(marchub(["select", specs, sample, "-t", "parquet"]).bytes);
  expect(rows.map(Object.values)).toEqual([
    ["mh-book-1", "Owls & other night birds :", ["Owls", "Nocturnal birds."], "Nocturnal birds."],
    ["mh-serial-1", "Heron quarterly.", ["Herons"], null],
    ["mh-scripts-1", "Sovy.", [], null],
  ]);
});
