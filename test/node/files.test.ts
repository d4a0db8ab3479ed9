import {
  chmodSync,
  createReadStream,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { decode, encode } from "marchub";
import { convertFiles, readFiles, writeFile } from "marchub/node";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/files.js";
import { book, chunked, iso, titled } from "../support/records.js";

const repairable = iso([
  ["001", "x1"],
  ["245", "1$aOwls"],
]);

async function ids(records) {
  const found = [];
  for await (const record of records) found.push(record.value("001"));
  return found;
}

describe("readFiles", () => {
  test("reads each input in its own format, gzipped or not, and names the current one", async () => {
    const folder = scratchFolder({
      "a.dat": gzipSync(encode([titled("1"), titled("2")], "iso2709")),
      "b.gz": encode(titled("3"), "marcxml"),
      empty: "",
      "c.mrk": encode(titled("4"), "mrk"),
    });
    const [a, b, empty, c] = ["a.dat", "b.gz", "empty", "c.mrk"].map((name) => join(folder, name));
    const stream = Readable.from(
      chunked(Buffer.concat(["5", "6"].map((id) => gzipSync(encode(titled(id), "json")))), 1),
    );
    const batch = readFiles([a, pathToFileURL(b), empty, createReadStream(c), stream]);
    const seen = [];
    for await (const record of batch) seen.push([record.value("001"), batch.filename]);
    expect(seen).toEqual([
      ["1", a],
      ["2", a],
      ["3", b],
      ["4", c],
      ["5", undefined],
      ["6", undefined],
    ]);
  });

  test("warnings can be silenced and still read, are cleared, and are bounded", async () => {
    const path = join(scratchFolder({ a: repairable.repeat(1500) }), "a");
    const batch = readFiles(path, { quiet: true });
    await batch.next();
    expect(batch.warnings()).toMatchObject([
      { code: "BAD_INDICATOR", file: path, recordNumber: 1 },
    ]);
    expect(batch.warnings()).toEqual([]);
    await ids(batch);
    const rest = batch.warnings();
    expect([rest.length, rest.at(-1).message]).toEqual([1001, expect.stringContaining("499 more")]);
  });

  const packed = gzipSync(encode([titled("1"), titled("2")], "iso2709"));
  test.each([
    ["cut off", packed.subarray(0, -4)],
    ["damaged", Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8, 1)])],
    ["damaged", Buffer.concat([packed, Buffer.from(repairable)])],
    ["other data follows", Buffer.concat([packed, Buffer.from(`\0${repairable}`)])],
  ])("gzip data: %s", async (words, bytes) => {
    const path = join(scratchFolder({ a: bytes }), "a");
    await expect(ids(readFiles(path))).rejects.toMatchObject({
      code: "BAD_GZIP",
      message: expect.stringContaining(words),
    });
    const batch = readFiles([path, [packed]], { mode: "forgiving", quiet: true });
    expect((await ids(batch)).slice(-2)).toEqual(["1", "2"]);
    expect(batch.warnings()).toMatchObject([{ code: "BAD_GZIP" }]);
  });

  test("forgiving mode saves what a cut-off gzip file still holds", async () => {
    expect(
      await ids(readFiles(packed.subarray(0, -4), { mode: "forgiving", quiet: true })),
    ).toEqual(["1", "2"]);
  });

  test("zeros after gzip data are padding", async () => {
    expect(await ids(readFiles(Buffer.concat([packed, Buffer.alloc(512)])))).toEqual(["1", "2"]);
  });

  test("a missing file gives Node's own error", async () => {
    await expect(ids(readFiles(join(scratchFolder(), "none")))).rejects.toMatchObject({
      code: "ENOENT",
    });
  });
});

describe("writing", () => {
  test("the name gives the format, lines and gzip", async () => {
    const path = join(scratchFolder(), "out.JSONL.gz");
    const many = Array(2000).fill(book);
    expect(await writeFile(path, many)).toBe(2000);
    expect(gunzipSync(readFileSync(path)).toString()).toBe(encode(many, "json", { lines: true }));
    await expect(writeFile(join(scratchFolder(), "out.unknown"), book)).rejects.toThrow("--to");
  });

  test("a failure leaves the old file, and nothing else", async () => {
    const folder = scratchFolder({ "out.mrk": "old" });
    async function* failing() {
      yield* Array(2000).fill(book);
      throw new Error("the source failed");
    }
    await expect(writeFile(join(folder, "out.mrk"), failing())).rejects.toThrow(
      "the source failed",
    );
    expect([readdirSync(folder), readFileSync(join(folder, "out.mrk"), "utf8")]).toEqual([
      ["out.mrk"],
      "old",
    ]);
  });

  test.skipIf(process.platform === "win32")(
    "a file keeps its mode, and a link stays a link",
    async () => {
      const folder = scratchFolder({ real: "old" });
      const [real, link] = [join(folder, "real"), join(folder, "link.mrk")];
      chmodSync(real, 0o660);
      symlinkSync("real", link);
      await writeFile(link, book);
      expect([
        lstatSync(link).isSymbolicLink(),
        statSync(real).mode & 0o777,
        decode(readFileSync(real)),
      ]).toEqual([true, 0o660, [book]]);
    },
  );

  test("convertFiles may replace its input, and counts", async () => {
    const path = join(
      scratchFolder({ "a.xml": `${repairable}${"junk ".repeat(9)}\x1d${repairable}` }),
      "a.xml",
    );
    expect(await convertFiles([path, path], path, { mode: "forgiving", quiet: true })).toEqual({
      read: 6,
      written: 4,
    });
    expect(readFileSync(path, "utf8").match(/<record>/g)).toHaveLength(4);
  });
});
