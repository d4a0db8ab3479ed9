// What `view` and `edit` do on a terminal, which util-linux's `script` provides.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { cliPath, fixture, scratchFolder } from "../support/files.js";

const cwd = scratchFolder({ "in.mrc": Buffer.concat(Array(200).fill(fixture("sample.mrc"))) });

function onTerminal(args, env = {}) {
  const command = `stty cols 40; "${process.execPath}" "${cliPath}" ${args}`;
  const { status, stdout } = spawnSync("script", ["-qec", command, "/dev/null"], {
    cwd,
    env: { ...process.env, TERM: "xterm", NO_COLOR: "", ...env },
    encoding: "utf8",
  });
  return { status, out: stdout.replaceAll("\r", "") };
}

test("view goes through $PAGER, coloured and wrapped to the terminal", () => {
  const { status, out } = onTerminal("view in.mrc --limit 1", { PAGER: "sed 's/^/>/'" });
  expect([status, out]).toEqual([0, expect.stringContaining(">\x1b[36m245")]);
  expect(out.replace(/\x1b\[\d+m/g, "").normalize()).not.toMatch(/^>[ -~]{41}/m);
});

test("a pager that is left early ends the run quietly, and one that is missing is an error", () => {
  expect(onTerminal("view in.mrc", { PAGER: "head -1", NO_COLOR: "1" })).toEqual({
    status: 0,
    out: "Record 1\n",
  });
  expect(onTerminal("view in.mrc", { PAGER: "no-such-pager" })).toMatchObject({
    status: 2,
    out: expect.stringContaining("--no-pager"),
  });
});

test.each([1, 2])("edit ends with its counts, on %i threads", (threads) => {
  const { out } = onTerminal(
    `edit in.mrc -e 'delete 001' -e 'delete 998' -o out.mrc --threads ${threads}`,
  );
  expect(out).toMatch(
    /600 records read, 600 written\n +600 records {2}delete 001\n +0 records {2}delete 998\n/,
  );
});
