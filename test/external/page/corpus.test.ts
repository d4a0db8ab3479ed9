// The page's jobs against the command, on real files as Info-ZIP packs them.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "marchub";
import { expect, test } from "vitest";
import { parseRecordText } from "../../../page/record/record-text.js";
import { search } from "../../../page/worker/search.js";
import { entriesOf } from "../../../page/worker/batch.js";
import { findingsOf } from "../../../page/worker/findings.js";
import { load, marked, written } from "../../page/jobs.js";
import { marchub, root, scratchFolder } from "../../support/files.js";

const corpus = join(root, "../shared/corpus");
const FOLDERS = ["authority", "holdings", "marc-perl", "marc4j", "pymarc", "ruby-marc", "yaz"];

async function packed(...args: string[]) {
  const cwd = scratchFolder();
  const path = join(cwd, "all.zip");
  execFileSync("zip", ["-qr1", path, ...args], { cwd: corpus });
  return { cwd, loaded: await load({ "all.zip": readFileSync(path) }) };
}

async function entriesIn(loaded) {
  const all = [];
  for await (const { entries } of entriesOf(loaded.records())) all.push(...entries);
  return all;
}

test("writes and finds what the command does", async () => {
  const { cwd, loaded } = await packed("-fz", ...FOLDERS);
  expect(loaded.count).toBeGreaterThan(500);
  const result = await written(loaded, "marcxml");
  const { out } = marchub(["convert", "all.zip", "--forgiving", "-q", "--to", "marcxml"], { cwd });
  expect((await result.blob.text()).split("\n")).toEqual(out.split("\n"));

  // The page checks each record alone.
  const checks = ["--rules", "auto", "--ignore", "DUPLICATE_ID"];
  const validated = marchub(["validate", "all.zip", ...checks, "--json"], { cwd });
  const reported = JSON.parse(validated.out).diagnostics;
  const brief = ({ file, recordNumber, code }) => `${file} ${recordNumber} ${code}`;
  const found = (await entriesIn(loaded)).flatMap((entry) =>
    findingsOf(entry, entry.record, true).map((one) => ({ ...entry.place, ...one })),
  );
  const isFault = ({ severity, recordNumber }) => severity !== "info" && recordNumber;
  expect(found.filter(isFault).map(brief).sort()).toEqual(
    reported.filter(isFault).map(brief).sort(),
  );
});

test("knows an archive with a password", async () => {
  const { loaded } = await packed("-P", "owls", "authority/lc-names.mrc");
  expect(loaded.notices).toMatchObject([{ message: expect.stringContaining("is encrypted") }]);
});

test("speaks of no flag and no shell, whatever is wrong with a file", async () => {
  const { loaded } = await packed(...FOLDERS, "../cases", "../dialects", "../faults");
  const reports = await Promise.all(
    ["findings.csv", "iso2709", "marcxml"].map((output) => written(loaded, output)),
  );
  const text = [
    String(reports[0].bytes),
    await reports[1].report.text(),
    await reports[2].report.text(),
  ].join("");
  // A message may quote a README, which the archive holds too.
  const own = text.split("\n").filter((line) => !/it starts with|\.(md|py),/.test(line));
  expect(own.length).toBeGreaterThan(2000);
  expect(
    own.filter((line) => /\s--[a-z]|\bshell\b|marchub|readFiles|the option|\{option/.test(line)),
  ).toEqual([]);
});

test("every record goes through the box for MarcEdit text unchanged", async () => {
  const { loaded } = await packed(...FOLDERS, "unimarc", "gpo/marc8");
  const records = (await entriesIn(loaded)).flatMap(({ record }) => record ?? []);
  const results = records.map((record) => [record, parseRecordText(record.toString())]);
  expect(results.map(([, parsed]) => parsed).filter((parsed) => "line" in parsed)).toEqual([]);
  for (const [{ leader, fields }, parsed] of results) expect(parsed).toEqual({ leader, fields });
});

const binaryFiles = ["gpo/marc8", "gpo/utf8", "unimarc", "authority"].flatMap((folder) =>
  readdirSync(join(corpus, folder)).flatMap((name) =>
    name.endsWith(".mrc") ? `${folder}/${name}` : [],
  ),
);

test.each(binaryFiles)(
  "%s comes back as it was, but for the record that is edited",
  async (name) => {
    const input = readFileSync(join(corpus, name));
    const loaded = await load({ a: input });
    const recordsIn = (bytes) =>
      bytes
        .toString("latin1")
        .split("\x1d")
        .slice(0, -1)
        .map((one) => one.trimStart());
    const [, { read }] = await entriesIn(loaded);
    const record = read.append({
      tag: "590",
      ind1: " ",
      ind2: " ",
      subfields: [{ code: "a", value: "Dvor\u030ca\u0301k" }],
    });
    loaded.edits.set(2, read, {
      record: { leader: record.leader, fields: record.fields },
      isDeleted: false,
    });
    const { bytes, counts } = await written(loaded, "as-read");
    expect(counts).toMatchObject({ changed: 1, withLosses: 0, missing: 0 });
    expect(recordsIn(bytes).toSpliced(1, 1)).toEqual(recordsIn(input).toSpliced(1, 1));
    expect(decode(bytes, { quiet: true })[1].equals(record)).toBe(true);

    const charset = Object.keys(loaded.files[0].charsets).includes("utf-8") ? "utf-8" : "marc8";
    const cwd = scratchFolder({ one: Buffer.from(`${recordsIn(bytes)[1]}\x1d`, "latin1") });
    const dump = execFileSync("yaz-marcdump", ["-f", charset, "-t", "utf-8", "one"], { cwd });
    expect(String(dump).normalize()).toContain("590    $a Dvořák");
  },
);

test("finds a heading and a phrase however they are punctuated", async () => {
  const { loaded } = await packed("gpo/utf8");
  const count = async (text, scope = "any") =>
    (await marked(search({ ...loaded.records(), query: { scope, text } }))).match.length;
  expect(await count('"covid 19"')).toBe(await count('"covid-19"'));
  expect(await count('"covid 19"')).toBeGreaterThanOrEqual(642);
  const exact = await count("650$a{$z=\\United\\sStates.} ~ /vaccination$/i", "test");
  expect(await count("Vaccination--United States")).toBeGreaterThanOrEqual(exact);
});
