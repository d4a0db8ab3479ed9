/** Every command, with every pair of its file arguments naming one file. */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { afterAll, describe, expect, test, vi } from "vitest";
import { commands } from "../../src/cli/commands/index.js";
import { main } from "../../src/cli/program.js";
import { cliPath, scratchFolder, snapshot } from "../support/files.js";
import { LEADER } from "../support/records.js";

let said = "";
vi.mock("../../src/cli/terminal.js", async (original) => ({
  ...(await original()),
  printErr: (text) => (said += text),
}));

// It has no records. On a thread of its own, it also answers a command that this one waits for.
const server = new Worker(
  `const server = require("node:http").createServer(({ url }, response) => response.end(url.includes("verb=")
     ? '<OAI-PMH><responseDate>2026-01-01T00:00:00Z</responseDate><error code="noRecordsMatch"/></OAI-PMH>'
     : "<searchRetrieveResponse><numberOfRecords>0</numberOfRecords></searchRetrieveResponse>"));
   server.listen(0, "127.0.0.1", () => require("node:worker_threads").parentPort.postMessage(server.address().port));`,
  { eval: true },
);
const url = `http://127.0.0.1:${(await once(server, "message"))[0]}/`;
afterAll(() => server.terminate());

const RECORDS = `=LDR  ${LEADER}\n=001  a\n=245  00$aOwls\n`;
const flag = (name, content) => ({ name, content, words: (path) => [name, path] });
const operand = (name, content = RECORDS) => ({ name, content, words: (path) => [path] });
const input = operand("input");
const script = flag("--script", 'add 500 ## $a "Note"');
const table = { ...flag("table", "a,b\n"), words: (path) => ["-e", `lookup 001 in "${path}"`] };
const [output, report, rejects] = [flag("-o"), flag("--report"), flag("--rejects")];
const usual = [input, output, report, rejects];
const module = flag("--module", "module.exports = (record) => record");

/** Each command's other arguments, its files, and whether its records may replace their input. */
const COMMANDS = {
  convert: [["--to", "mrk"], usual, true],
  validate: [
    [],
    [
      input,
      flag("--rules", '{"fields":{}}'),
      flag("--schema", "{}"),
      output,
      flag("--passed"),
      flag("--failed"),
      rejects,
    ],
  ],
  diff: [
    [],
    [
      operand("other input"),
      ...["--added", "--changed", "--deleted"].map((name) => flag(name)),
      ...usual,
    ],
  ],
  view: [[], usual],
  count: [[], [input, report, rejects]],
  stats: [[], usual],
  select: [["001"], usual],
  filter: [[], [flag("--ids", "a\n"), ...usual], true],
  edit: [[], [script, table, module, ...usual], true],
  build: [
    ["-e", 'add 001 "{id}"'],
    [operand("sheet", "id\na\n"), table, output, report, rejects],
  ],
  "build --script": [[], [operand("sheet", "id\na\n"), script, output, report, rejects]],
  sort: [["--by", "001"], usual, true],
  dedup: [["--by", "001"], [flag("--duplicates"), ...usual], true],
  merge: [
    ["--by", "001", "--fields", "245"],
    [flag("--with", RECORDS), flag("--unmatched"), ...usual],
    true,
  ],
  match: [
    ["--by", "001"],
    [
      input,
      flag("--with", RECORDS),
      ...["--new", "--matched", "--ambiguous", "--pairs"].map((name) => flag(name)),
      report,
      rejects,
    ],
  ],
  update: [["--by", "001"], [flag("--with", "001,245$a\na,Herons\n"), ...usual], true],
  script: [["kbart"], [output]],
  harvest: [
    [url, "--prefix", "marc"],
    [{ ...flag("--state"), old: "" }, flag("--deleted"), output, report, rejects],
  ],
  search: [
    [url, "--index", "id"],
    [flag("--values", "a\n"), flag("--not-found"), output, report, rejects],
  ],
  split: [["-n", "1"], usual],
};

/** Each makes a second name for the file `name`, and returns it. */
const ALIASES = {
  name: (folder, name) => join(folder, name),
  "symbolic link": (folder, name, alias) => link(fs.symlinkSync, folder, name, alias),
  "hard link": (folder, name, alias) => link(fs.linkSync, folder, name, alias),
  "linked folder": (folder, name) => join(link(fs.symlinkSync, folder, ".", "here"), name),
};

function link(make, folder, name, alias) {
  make(join(folder, name), join(folder, alias));
  return join(folder, alias);
}

test("the matrix has every command that takes files, and every flag that names one", () => {
  for (const { name, operands, options } of commands.filter((it) => it.operands.length > 0)) {
    const rows = Object.entries(COMMANDS).filter(([key]) => key.split(" ")[0] === name);
    const named = rows.flatMap(([, [, files]]) => files.map((file) => file.name));
    const flags = options().filter(({ flags }) => flags.includes("<file>"));
    expect(named.length, name).toBeGreaterThanOrEqual(operands.length);
    expect(named, name).toEqual(expect.arrayContaining(flags.map((it) => it.short ?? it.long)));
  }
});

describe.each(Object.entries(COMMANDS))("%s", (key, [others, files, mayReplace = false]) => {
  const [command] = key.split(" ");
  // These names say no format, suit a module, and are the kind that `split` makes.
  const nameOf = (file) => `f${files.indexOf(file)}-00001.cjs`;
  const argumentsIn = (folder, paths = new Map()) => [
    command,
    ...others,
    ...files.flatMap((file) => {
      const path = paths.get(file) ?? join(folder, nameOf(file));
      return file.words(command === "split" && file === output ? path.replace("-00001", "") : path);
    }),
  ];
  const folderWith = (present) =>
    scratchFolder(
      Object.fromEntries(present.map((it) => [nameOf(it), it.content ?? it.old ?? "old"])),
    );
  const [read, written] = [files.filter((it) => it.content), files.filter((it) => !it.content)];
  const pairs = written.flatMap((second) =>
    files.flatMap((first) => (first === second ? [] : [[first.name, second.name, first, second]])),
  );

  function expectOutcome(first, second, status, before, folder) {
    if (mayReplace && first === input && second === output) return expect(status, said).toBe(0);
    expect([status, said]).toEqual([2, expect.stringContaining("would write over")]);
    expect(snapshot(folder)).toEqual(before);
  }

  test("runs when each file is its own", () => {
    const args = argumentsIn(folderWith(files));
    const { status, stderr } = spawnSync(process.execPath, [cliPath, ...args]);
    expect(status, String(stderr)).toBeLessThan(command === "validate" ? 2 : 1);
  });

  test.each(pairs)("%s is also %s", async (_, __, first, second) => {
    for (const [way, alias] of Object.entries(ALIASES)) {
      // Two outputs clash before their file exists too.
      for (const exists of first.content || way === "hard link" ? [true] : [true, false]) {
        const folder = folderWith(exists ? files : read);
        const path = alias(folder, nameOf(first), "alias-00001.cjs");
        const before = snapshot(folder);
        said = "";
        const status = await main(argumentsIn(folder, new Map([[second, path]])));
        expectOutcome(first, second, status, before, folder);
      }
    }
  });

  const fromStdin = pairs.filter(([, , it]) => it.content && it !== module && it !== table);
  test.each(fromStdin)("%s on standard input is also %s", (_, __, first, second) => {
    const folder = folderWith(files);
    const [path, before] = [join(folder, nameOf(first)), snapshot(folder)];
    const args = argumentsIn(
      folder,
      new Map([
        [first, "-"],
        [second, path],
      ]),
    );
    const stdio = [fs.openSync(path, "r"), "pipe", "pipe"];
    const { status, stderr } = spawnSync(process.execPath, [cliPath, ...args], { stdio });
    fs.closeSync(stdio[0]);
    said = String(stderr);
    expectOutcome(first, second, status, before, folder);
  });
});
