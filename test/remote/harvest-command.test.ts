import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "marchub";
import { describe, expect, test } from "vitest";
import { harvest } from "../../src/cli/commands/harvest.js";
import { cliPath, fixture, scratchFolder, snapshot } from "../support/files.js";
import { marchubAsync, range, runAsync, runExamples } from "../support/http.js";
import { itemsOf, oaiServer } from "../support/oai-server.js";

const idsIn = (bytes) => decode(bytes, { quiet: true }).map((record) => record.value("001"));
const FLAGS = ["--state", "state.json", "--deleted", "gone.txt", "-o", "new.mrc"];

test("writes MARCXML, takes the reading flags, and counts what is deleted", async () => {
  const items = itemsOf(25, (id) => ({ isDeleted: id === 2, set: id < 20 ? "a:b" : "a" }));
  const { url } = await oaiServer({ items });
  const { status, out, err } = await marchubAsync([
    "harvest",
    url,
    "--set",
    "a:b",
    "--keep",
    "001",
  ]);
  expect([status, idsIn(out)]).toEqual([0, range(19).toSpliced(1, 1)]);
  expect(out).toMatch(/^<\?xml(?![^]*245)/);
  expect(err).toBe(
    "marchub: 18 records read, 18 written; 1 marked as deleted, which --deleted FILE lists\n",
  );
});

test("the examples in its help run", async () => {
  const { url } = await oaiServer({ items: itemsOf(25, (id) => ({ set: id < 4 && "books" })) });
  expect(await runExamples(harvest, url, scratchFolder())).toEqual([
    [0, "marchub: 3 records read, 3 written\n"],
    [0, "marchub: 25 records read, 25 written\n"],
  ]);
});

describe("--state", () => {
  test.each([true, false])(
    "makes the next harvest ask only for what is new; seconds: %s",
    async (hasSeconds) => {
      const { url, options, lists } = await oaiServer({ hasSeconds });
      const cwd = scratchFolder();
      const read = (name) => readFileSync(join(cwd, name));
      const run = () =>
        marchubAsync(
          ["harvest", url.replace("//", "//me:secret@"), "--since", "2020-01-01", ...FLAGS],
          { cwd },
        );
      await run();
      expect(idsIn(read("new.mrc"))).toEqual(range(25));
      expect(JSON.parse(read("state.json"))).toEqual({ version: 1, url, since: options.now });

      options.items.push(
        { id: 26, datestamp: options.now },
        { id: 3, datestamp: "2026-02-02T00:00:00Z", isDeleted: true },
      );
      options.now = "2026-02-03T00:00:00Z";
      expect((await run()).err).toContain("changes since 2026-02-01T08:00:00Z");
      expect(lists().at(-1).query.from).toBe(hasSeconds ? "2026-02-01T08:00:00Z" : "2026-02-01");
      expect([idsIn(read("new.mrc")), String(read("gone.txt"))]).toEqual([["26"], "oai:test:3\n"]);

      expect((await run()).status).toBe(0);
      expect([read("new.mrc").length, read("gone.txt").length]).toEqual([0, 0]);
    },
  );

  test("reads a file of version 1", async () => {
    const { url, lists } = await oaiServer();
    const cwd = scratchFolder({
      "state.json": String(fixture("harvest-state.json")).replace("https://example.org/oai", url),
    });
    await marchubAsync(["harvest", url, "--set", "books", ...FLAGS], { cwd });
    expect(lists()[0].query.from).toBe("2026-01-05T12:00:00Z");
  });

  test("stays as it was after a failure, with every other file", async () => {
    const { url, options, error } = await oaiServer();
    const cwd = scratchFolder();
    await marchubAsync(["harvest", url, ...FLAGS], { cwd });
    const before = snapshot(cwd);
    options.items = itemsOf(25, (id) => ({
      datestamp: "2026-02-02T00:00:00Z",
      isDeleted: id === 1,
    }));
    options.now = "2026-03-01T00:00:00Z";
    options.fail = (response, _, page) => page === 3 && response.end(error("badResumptionToken"));
    const { status, err } = await marchubAsync(["harvest", url, ...FLAGS], { cwd });
    expect([status, err, snapshot(cwd)]).toEqual([
      1,
      expect.stringContaining("badResumptionToken"),
      before,
    ]);
  });

  test("warns of deletions that are listed nowhere", async () => {
    const { url } = await oaiServer({ items: itemsOf(2, (id) => ({ isDeleted: id === 2 })) });
    const { err } = await marchubAsync(["harvest", url, "--state", "s.json"], {
      cwd: scratchFolder(),
    });
    expect(err).toMatch(/warning: the deleted records are not listed/);
  });

  test("is not written if the reader of the records has left", async () => {
    const { url } = await oaiServer({ items: itemsOf(5000), pageSize: 500 });
    const cwd = scratchFolder();
    const line = `"$0" "$1" harvest "$2" --state state.json | head -c 1`;
    const { err } = await runAsync("bash", ["-c", line, process.execPath, cliPath, url], { cwd });
    expect([err, snapshot(cwd)]).toEqual([expect.stringContaining("a pipe was closed"), {}]);
  });

  test.each([
    [["--set", "b"], undefined, /whose set is none, not "b"/],
    [["--since", "2026-06-01"], undefined, /changes between them would be lost/],
    [["--limit", "1"], undefined, /cannot be used with/],
    [[], '{"leader": "x"}', /is no state file/],
    [[], '{"version": 2}', /a later release/],
  ])("is refused where it would mislead: %j %s", async (flags, content, message) => {
    const { url, requests } = await oaiServer();
    const cwd = scratchFolder();
    writeFileSync(
      join(cwd, "state.json"),
      content ?? JSON.stringify({ version: 1, url, since: "2026-01-01T00:00:00Z" }),
    );
    const before = snapshot(cwd);
    const { status, err } = await marchubAsync(["harvest", url, ...FLAGS, ...flags], { cwd });
    expect([status, err, requests, snapshot(cwd)]).toEqual([
      2,
      expect.stringMatching(message),
      [],
      before,
    ]);
  });
});

test("--list gives the formats and the sets, as text or as a table", async () => {
  const { url, options } = await oaiServer({ sets: { a: "=Books", "a:b": "Old <books>\x9b" } });
  const cwd = scratchFolder();
  const list = (...args) => marchubAsync(["harvest", url, "--list", ...args], { cwd });
  expect((await list("formats")).out).toMatch(
    /^katalog +http:\/\/www.loc.gov\/MARC21\/slim +s.xsd$/m,
  );
  expect((await list("sets")).out).toBe("a    =Books\na:b  Old <books>{U+009B}\n");
  await list("sets", "-o", "sets.csv");
  expect(readFileSync(join(cwd, "sets.csv"), "utf8")).toMatch(/^set,name\na,'=Books\n/);
  expect(await list("sets", "--since", "2026-01-01")).toMatchObject({
    status: 2,
    err: expect.stringContaining("--since is not for it"),
  });
  options.sets = undefined;
  expect(await list("sets")).toMatchObject({
    status: 0,
    out: "",
    err: "marchub: the repository has no sets\n",
  });
});
