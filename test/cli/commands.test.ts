import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { controlField, dataField, decode, encode, formats, toMarcHash } from "marchub";
import { describe, expect, test } from "vitest";
import { commands } from "../../src/cli/commands/index.js";
import { argsOf } from "../support/examples.js";
import { fixturePath, marchub, root, scratchFolder } from "../support/files.js";
import { book, iso, titled } from "../support/records.js";

const sample = fixturePath("sample.mrc");
const ids = (bytes) => decode(bytes).map((record) => record.value("001"));

describe("validate", () => {
  test("sound input passes in silence", () => {
    expect(
      marchub([
        "validate",
        sample,
        fixturePath("expected/book.json"),
        fixturePath("expected/book.marchash.json"),
      ]),
    ).toMatchObject({ status: 0, out: "", err: "" });
    expect(marchub(["validate", fixturePath("book.mrk"), "--rules", "marc21"])).toMatchObject({
      status: 0,
      out: "",
    });
  });

  test("JSON is checked against the schema, each fault once, to the end", () => {
    const line = JSON.stringify(titled("1"));
    const input = [
      line.replace('"1","ind2"', '"10","ind2"'),
      line,
      line.replace('[{"a":"Owls"}]', "7"),
      "{oops",
      line,
    ].join("\n");
    const { status, out } = marchub(["validate", "--json"], { input });
    expect(status).toBe(1);
    expect(JSON.parse(out)).toMatchObject({
      valid: false,
      records: 5,
      summary: { SCHEMA: 2, BAD_JSON: 1 },
      diagnostics: [
        { recordNumber: 1, recordId: "1", path: "/fields/1/245/ind1" },
        { recordNumber: 3, path: "/fields/1/245/subfields" },
        { recordNumber: 4, line: 4 },
      ],
    });
  });

  test.each([
    [
      JSON.stringify({
        leader: book.leader,
        fields: [
          ["001", "x"],
          ["245", "10", "a", "x"],
        ],
      }),
      "marcjs",
    ],
    [JSON.stringify({ ...toMarcHash(book), version: [2, 0] }), "/version/0"],
    ['{"leader":5,"fields":{}}', "/leader"],
    [`${iso([["245", "1$aOwls"]])}00099`, "2 faults in 2 records"],
    ["title,author\n", "NOT_MARC"],
  ])("%j fails", (input, words) => {
    expect(marchub(["validate"], { input })).toMatchObject({
      status: 1,
      out: expect.stringContaining(words),
    });
  });

  test("--rules runs both layers, or the user's own rules", () => {
    const input = encode(book.append(book.get("245"), controlField("500", "x")), "json");
    const cwd = scratchFolder({
      "rules.json": '{"fields":{"245":{"repeatable":true}}}',
      "other.json": "[]",
    });
    const tags = (...rules) =>
      JSON.parse(
        marchub(["validate", "--json", "--rules", ...rules], { input, cwd }).out,
      ).diagnostics.map(({ tag }) => tag);
    expect(tags("structure")).toEqual(["500"]);
    expect(tags()).toEqual(expect.arrayContaining(["245", "500"]));
    expect(tags("rules.json")).toContain("650");
    expect(marchub(["validate", "--rules", "other.json"], { input, cwd }).status).toBe(2);
  });
});

describe("diff", () => {
  const cwd = () =>
    scratchFolder({
      a: encode([titled("1"), titled("2"), titled("3")], "iso2709"),
      same: encode([titled("1"), titled("2"), titled("3")], "marcxml"),
      b: encode(
        [titled("3", "Wrens"), titled("4"), titled("1").insertOrdered(controlField("005", "x"))],
        "json",
      ),
    });

  test("equal records in other formats are no difference", () => {
    expect(marchub(["diff", "a", "same"], { cwd: cwd() })).toMatchObject({ status: 0, out: "" });
  });

  test("by position", () => {
    const { status, out } = marchub(["diff", "a", "-"], {
      cwd: cwd(),
      input: encode([titled("1"), titled("2", "Wrens")], "mrk"),
    });
    expect(status).toBe(1);
    expect(out).toMatch(
      /^record 2 \(001 2\)\n- .*Owls.*\n\+ .*Wrens.*\n.*\n- record 3 \(001 3\) is only in a\n/,
    );
  });

  test("by 001", () => {
    const { out } = marchub(["diff", "a", "b", "--by-id", "--ignore", "005"], { cwd: cwd() });
    expect(out).toContain("record 3, now 1 (001 3)");
    expect(out).toContain("1 record changed, 1 only in a, 1 only in b");
  });

  test("--ignore takes subfields", () => {
    const input = encode([titled("1"), titled("2", "Wrens"), titled("3")], "mrk");
    const status = (tags: string) =>
      marchub(["diff", "a", "-", "--ignore", tags], { cwd: cwd(), input }).status;
    expect(["005,2XX$a", "245$b", "245$"].map(status)).toEqual([0, 1, 2]);
  });
});

test("count", () =>
  expect(marchub(["count", sample, fixturePath("expected/book.xml")]).out).toBe("4\n"));

test("stats", () => {
  const stats = JSON.parse(
    marchub(["stats", "--json", sample, "-"], {
      input: encode(book, "marc", { toCharset: "marc-8" }),
    }).out,
  );
  expect(stats).toMatchObject({
    records: 4,
    formats: { iso2709: 4 },
    charsets: { "utf-8": 3, "marc-8": 1 },
    recordTypes: { am: 3, as: 1 },
    tags: { 650: { records: 3, fields: 5, subfields: { a: 5, v: 3, z: 2 } } },
  });
  expect(marchub(["stats", sample]).out).toMatch(/650 +2 +3 +\$a 3 {2}\$v 2 {2}\$z 1\n/);
});

test("select", () => {
  const input = encode([book, titled("=1+1", 'a "b",\nc')], "json");
  const rows = (...args) => marchub(["select", ...args], { input }).out.replaceAll("\r\n", "\n");
  expect(rows("001,650$a,008/35-37")).toBe(
    "001,650$a,008/35-37\nmh-book-1,Owls|Nocturnal birds.,eng\n'=1+1,,\n",
  );
  expect(rows("001,245$a", "--no-header", "--no-formula-guard", "--to", "tsv")).toBe(
    'mh-book-1\tOwls & other night birds :\n=1+1\t"a ""b"",\nc"\n',
  );
  expect(marchub(["select", "24$a"], { input }).status).toBe(2);
});

test.each([
  [["--where", "022"], ["mh-serial-1"]],
  [["--where", "650$a", "--match", "^owls", "-i", "--keep", "001"], ["mh-book-1"]],
  [["--where", "650", "--invert"], ["mh-scripts-1"]],
  [["--match", "\\p{Script=Han}"], ["mh-scripts-1"]],
  [
    ["--ids", "ids.txt"],
    ["mh-book-1", "mh-scripts-1"],
  ],
  [["--where", "999"], []],
])("filter %j", (args, expected) => {
  const cwd = scratchFolder({
    "ids.txt": Buffer.from('\ufeffmh-scripts-1\r\n\r\n"mh-book-1" \r\n', "utf16le"),
  });
  const { status, bytes } = marchub(["filter", sample, ...args], { cwd });
  expect([status, ids(bytes)]).toEqual([0, expected]);
});

test("filter and split keep JSON lines, and --match finds decomposed letters", () => {
  const line = (value) => `{"leader":"00000nam a2200000 a 4500","fields":[{"001":"${value}"}]}\n`;
  const cwd = scratchFolder({ "a.jsonl": line("Cafe\u0301") + line("Cafe") });
  expect(marchub(["filter", "a.jsonl", "--match", "Caf\u00e9"], { cwd }).out).toBe(
    line("Cafe\u0301"),
  );
  expect(marchub(["split", "a.jsonl", "-n", "1"], { cwd }).out).toBe(
    "part-00001.jsonl\npart-00002.jsonl\n",
  );
  expect(readFileSync(join(cwd, "part-00002.jsonl"), "utf8")).toBe(line("Cafe"));
});

test.skipIf(process.platform !== "linux")("split names a folder that cannot be made", () => {
  const { status, err } = marchub(["split", sample, "-n", "1", "-o", "/proc/none/part.mrc"]);
  expect([status, err]).toEqual([2, expect.stringContaining("cannot write /proc/none")]);
});

test("diff refuses a mistyped tag, also for equal files", () => {
  expect(marchub(["diff", sample, sample, "--ignore", "24"]).status).toBe(2);
});

test("split", () => {
  const cwd = scratchFolder();
  expect(marchub(["split", sample, "-n", "2", "-o", "out/batch.xml"], { cwd }).out).toBe(
    "out/batch-00001.xml\nout/batch-00002.xml\n",
  );
  expect(
    readdirSync(join(cwd, "out")).map((name) => ids(readFileSync(join(cwd, "out", name)))),
  ).toEqual([["mh-book-1", "mh-serial-1"], ["mh-scripts-1"]]);
  expect(marchub(["split", sample, "--records", "3"], { cwd }).out).toBe("part-00001.mrc\n");
  expect(marchub(["split", "part-00001.mrc", "--records", "1"], { cwd }).status).toBe(2);
});

test("formats lists the table", () => {
  expect(
    JSON.parse(marchub(["formats", "--json"]).out).map(({ name, lossless }) => [name, lossless]),
  ).toEqual([...formats, formats.parquet].map(({ name, lossless }) => [name, lossless]));
  expect(marchub(["formats"]).out).toMatch(/^dublin-core .* lossy /m);
});

test.each(commands.map((command) => [command.name, command]))(
  "%s is in --help and the man page, and its examples run",
  (name, command) => {
    const help = marchub([name, "--help"]).out;
    const man = readFileSync(join(root, "dist/marchub.1"), "utf8").replaceAll("\\-", "-");
    for (const { long } of command.options())
      expect([help, man]).toEqual([expect.stringContaining(long), expect.stringContaining(long)]);
    // `npm test` does not build the page. test/external/page runs its example.
    // test/remote runs those that need a server, against one on loopback.
    for (const example of name === "page" || command.readsServer ? [] : command.examples) {
      expect(help).toContain(example);
      const args = argsOf(example).map((arg) => arg.replace("dumps/*", "dump"));
      const inputs = args.filter(
        (arg, at) => /\.\w+$/.test(arg) && !/^(-o|--rejects|--report)$/.test(args[at - 1]),
      );
      const content = (file) =>
        file.includes("avram")
          ? '{"fields":{"245":{}}}'
          : file.includes("schema")
            ? '{"$ref":"marc-in-json.json"}'
            : encode(titled("1").append(dataField("650", " 0", ["a", "Owls"])), "json");
      const cwd = scratchFolder(Object.fromEntries(inputs.map((file) => [file, content(file)])));
      const pipe = args.indexOf("|");
      const input =
        pipe < 0 ? undefined : marchub(args.splice(0, pipe + 2).slice(0, -2), { cwd }).out;
      expect(marchub(args, { cwd, input }), example).toMatchObject({
        err: expect.not.stringMatching(/warning|error/),
        status: args.includes("--rules") ? expect.any(Number) : 0,
      });
    }
  },
);
