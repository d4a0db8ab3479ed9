// The page's jobs against the command, on real files as Info-ZIP packs them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LoadedInput } from "../../../page/loaded-input.js";
import { entriesOf } from "../../../page/worker/batch.js";
import { findingsOf } from "../../../page/worker/check.js";
import { read } from "../../../page/worker/read/read.js";
import { write } from "../../../page/worker/download/write.js";
import { marchub, root, scratchFolder } from "../../support/files.js";

const FOLDERS = ["authority", "holdings", "marc-perl", "marc4j", "pymarc", "ruby-marc", "yaz"];

async function packed(...args: string[]) {
  const cwd = scratchFolder();
  const path = join(cwd, "all.zip");
  execFileSync("zip", ["-qr1", path, ...args], { cwd: join(root, "../shared/corpus") });
  const loaded = new LoadedInput();
  for await (const answer of read({ files: [new File([readFileSync(path)], "all.zip")] }))
    loaded.add(answer);
  return { cwd, loaded };
}

test("writes and finds what the command does", async () => {
  const { cwd, loaded } = await packed("-fz", ...FOLDERS);
  expect(loaded.count).toBeGreaterThan(500);
  const result = await write({ batches: loaded.batches, output: "marcxml", unread: [] }, () => {});
  const { out } = marchub(["convert", "all.zip", "--forgiving", "-q", "--to", "marcxml"], { cwd });
  expect((await result.blob.text()).split("\n")).toEqual(out.split("\n"));

  // The page checks each record alone.
  const checks = ["--rules", "auto", "--ignore", "DUPLICATE_ID"];
  const validated = marchub(["validate", "all.zip", ...checks, "--json"], { cwd });
  const reported = JSON.parse(validated.out).diagnostics;
  const brief = ({ file, recordNumber, code }) => `${file} ${recordNumber} ${code}`;
  const entries = (await Promise.all(loaded.batches.map(entriesOf))).flat();
  const found = entries.flatMap(({ record, findings, place }) =>
    (record ? findingsOf(record, findings, true) : findings).map((one) => ({ ...place, ...one })),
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
