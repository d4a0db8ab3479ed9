// A slip gets a message that names the way out.
import { execFileSync } from "node:child_process";
import { decode, encode, formatField, mapSubfields, readRecords } from "marchub";
import { expect, test } from "vitest";
import { cliPath, fixture, marchub, scratchFolder } from "../support/files.js";
import { book, titled } from "../support/records.js";

const sample = fixture("sample.mrc");
async function all(records) {
  const list = [];
  for await (const record of records) list.push(record);
  return list;
}

test.each([
  [{ chraset: "latin1" }, "charset"],
  [{ encoding: "latin1" }, "charset"],
  [{ on_diagnostic() {} }, "onDiagnostic"],
  [{ Mode: "strict" }, "mode"],
  [{ format: "marcxlm" }, "marcxml"],
])("%j suggests %s", (options, meant) => {
  expect(() => decode(sample, options)).toThrow(`did you mean ${meant}?`);
  if (!options.format) expect(() => encode(book, "xml", options)).toThrow(meant);
});

test("an option that is like none of ours passes", () => {
  expect(decode(sample, { code: 1, tenant: "x", skip: 1, limit: 1 })).toEqual([decode(sample)[1]]);
});

test("a file's name in place of its content", () => {
  expect(() => decode("catalogue.mrc")).toThrow(/name of a file.*readFiles/);
});

test("a Response is read, unless it is not ok", async () => {
  expect(await all(readRecords(new Response(sample)))).toEqual(decode(sample));
  expect(await all(readRecords(new Response(null, { status: 204 })))).toEqual([]);
  const missing = new Response("<html>", { status: 404, statusText: "Not Found" });
  await expect(all(readRecords(missing))).rejects.toThrow("404 Not Found");
  expect(() => readRecords(Promise.resolve(missing))).toThrow("await it");
  expect(() => decode(new Response(sample))).toThrow("readRecords");
});

test("jsonl is MARC-in-JSON with a record on each line", () => {
  const text = encode(decode(sample), "json", { lines: true });
  expect(encode(decode(sample), "jsonl")).toBe(text);
  expect(marchub(["convert", "--to", "jsonl"], { input: sample }).out).toBe(text);
  expect(marchub(["count", "--from", "ndjson"], { input: text }).out).toBe("3\n");
});

test("an output without -o, and a flag given twice", () => {
  const cwd = scratchFolder({ "a.mrc": sample });
  expect(marchub(["convert", "a.mrc", "b.xml"], { cwd })).toMatchObject({
    status: 2,
    err: expect.stringContaining("put -o before"),
  });
  expect(
    marchub(["count", "a.mrc", "--limit", "1", "--limit", "2", "--drop", "100", "--drop", "245"], {
      cwd,
    }),
  ).toMatchObject({
    out: "2\n",
    err: 'marchub: warning: --limit takes one value, so "1" gives way to "2"\n',
  });
});

test.skipIf(process.platform === "win32")("help into a closed pipe is no failure", () => {
  const script = `set -o pipefail; (sleep 0.2; "$0" "$1" --help) 2>&3 | true`;
  const args = ["-c", `exec 3>&1; ${script}`, process.execPath, cliPath];
  expect(execFileSync("bash", args, { encoding: "utf8" })).toBe("");
});

test("fields by kind, any number of selectors, and one call to map or print", () => {
  const record = titled("1").append(...book.getAll("650"));
  expect(record.dataFields().map(({ tag }) => tag)).toEqual(["245", "650", "650"]);
  expect(record.dataFields("001", "245").map(formatField)).toEqual(["=245  10$aOwls"]);
  expect(record.controlFields().map(formatField)).toEqual(["=001  1"]);
  expect(record.remove("650", "001").tags).toEqual(["245"]);
  const mapped = record.update("XXX", (field) =>
    mapSubfields(field, ({ code, value }) => (code === "a" ? value.toUpperCase() : [])),
  );
  expect(mapped.values("XXX")).toEqual(["1", "OWLS", "OWLS", "NOCTURNAL BIRDS."]);
});
