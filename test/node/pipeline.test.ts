// Every command on the one pipeline: the same on any number of threads, and with --skip and --limit.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { decode, encode } from "marchub";
import { readFiles } from "marchub/node";
import { describe, expect, test } from "vitest";
import { marchub, scratchFolder } from "../support/files.js";
import { book } from "../support/records.js";

const numbered = Array.from({ length: 6000 }, (_, at) =>
  book
    .update("001", () => ({ tag: "001", value: `${at + 1}` }))
    .setSubfield("504", "a", at % 900 === 899 ? "x".repeat(10_000) : at % 700 ? "Сова" : "\x1b"),
);
const mnemonic = (records) =>
  encode(records, "mnemonic").replace(/=001 {2}\d*550\n/g, "$&=24  broken\n");
const whole = mnemonic(numbered);
const small = Object.fromEntries(
  Array.from({ length: 60 }, (_, at) => [
    `in-${at + 10}.mrk`,
    at === 7 ? "" : mnemonic(numbered.slice(100 * at, 100 * at + 100)),
  ]),
);

/** All that a run prints and writes. */
function outcome(files, args, input) {
  const cwd = scratchFolder(files);
  const { status, out, err } = marchub(args, { cwd, input });
  const written = readdirSync(cwd).filter((name) => !(name in files));
  const contents = written.map((name) => [name, readFileSync(join(cwd, name), "latin1")]);
  return { status, out, err, ...Object.fromEntries(contents) };
}

function expectSameInThreads(files, args, input = "") {
  const [one, three] = ["1", "3"].map((n) => outcome(files, [...args, "--threads", n], input));
  expect(Object.keys(three)).toEqual(Object.keys(one));
  expect(Object.keys(one).filter((key) => one[key] !== three[key])).toEqual([]);
  return one;
}

const LOGS = ["--forgiving", "--report", "log", "--rejects", "bad"];

describe.each([
  ["a large file", { "in.mrk": whole }],
  ["gzip", { "in.mrk.gz": gzipSync(whole) }],
  ["cut-off gzip", { "in.mrk.gz": gzipSync(whole).subarray(0, -9000) }],
  ["many small files", small],
])("%s", (_, files) => {
  test.each([
    ["convert", "-o", "out.mrc.gz", ...LOGS],
    ["convert", "-o", "out.csv", "--skip", "1234", "--limit", "3000", ...LOGS],
    ["filter", "--where", "001", "--match", "0$", "--drop", "650", "--to", "marcxml", ...LOGS],
    ["select", "001,245$a", ...LOGS],
    ["split", "-n", "2500", "-o", "part.mrc", ...LOGS],
    ["count", ...LOGS],
    ["stats", ...LOGS],
    ["validate", "--rules", "structure", "--json"],
  ])("%s %s %s is the same on threads", (command, ...args) => {
    const { status, out, log } = expectSameInThreads(files, [
      command,
      ...args,
      ...Object.keys(files),
    ]);
    expect(status).toBe(command === "validate" ? 1 : 0);
    expect(log ?? out).toContain("BAD_LINE");
  });
});

test("a pipe is read on threads, and an error ends the run at the same record", () => {
  const input = whole.replace(/=24 {2}broken\n/g, (line, at) =>
    at > whole.length / 2 ? line : "",
  );
  const { status, err } = expectSameInThreads({}, ["convert", "--to", "json", "--lines"], input);
  expect([status, err]).toEqual([1, expect.stringContaining("record 3550")]);
});

describe("--skip and --limit", () => {
  const files = {
    "a.mrk": mnemonic(numbered.slice(547, 552)),
    "b.xml": encode(numbered.slice(552, 555), "marcxml"),
    "c.mrc": "no MARC at all",
  };
  const ids = (...args) =>
    outcome(files, ["select", "001", "--no-header", ...Object.keys(files), ...args]);

  test.each([
    [["--limit", "2"], "548 549 "],
    [["--limit", "0"], ""],
    [["--skip", "3", "--limit", "4"], "551 552 553 554 "],
    [["--skip", "7", "--limit", "1"], "555 "],
  ])("%j reads no further, and says nothing of what it passes", (args, expected) => {
    expect(ids(...args)).toEqual({ status: 0, out: expected.replaceAll(" ", "\n"), err: "" });
  });

  test("they count unreadable records, as diagnostics do", () => {
    expect(ids("--skip", "2", "--limit", "1")).toMatchObject({
      status: 1,
      err: expect.stringContaining("record 3"),
    });
  });

  test("the output is a whole document", () => {
    const { out } = outcome(files, ["convert", "b.xml", "--to", "json", "--limit", "2"]);
    expect(decode(out).map((record) => record.value("001"))).toEqual(["553", "554"]);
  });

  test("readFiles takes them", async () => {
    const found = [];
    const path = join(scratchFolder(files), "b.xml");
    for await (const record of readFiles(path, { skip: 1, limit: 1 }))
      found.push(record.value("001"));
    expect(found).toEqual(["554"]);
  });

  test.each(["-1", "1.5", "x"])("%s is refused", (value) => {
    expect(ids(`--limit=${value}`).status).toBe(2);
  });
});
