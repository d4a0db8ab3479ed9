import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, decodeOne, encode } from "marchub";
import { convertFiles } from "marchub/node";
import { expect, test } from "vitest";
import { unimarc } from "../crosswalks/unimarc-support.js";
import { fixture, marchub, scratchFolder } from "../support/files.js";
import { book } from "../support/records.js";

const herons = decodeOne(fixture("unimarc.mrk"));
const authority = unimarc(
  ["001 a1", "100 ##$a20260105afrey50      ba0", "200 #1$aExemple"],
  "nx  ",
);
const cwd = scratchFolder({
  "mixed.mrc": encode([herons, book], "iso2709"),
  "authority.mrc": encode([authority, herons], "iso2709"),
  "many.mrc": encode(Array(1200).fill(herons), "iso2709"),
});
const run = (...args: string[]) => marchub([...args, "--to-marc21"], { cwd });
const TITLE = "=245  14$aLes hérons cendrés :$bguide de terrain /$cZoé Exemple.";

test("UNIMARC is converted, and MARC 21 comes back byte for byte", () => {
  const [first, second] = decode(run("convert", "mixed.mrc", "--to", "iso2709").bytes);
  expect(first.toString()).toContain(TITLE);
  expect(encode(second, "iso2709")).toEqual(encode(book, "iso2709"));
});

test("--keep and --drop name MARC 21 tags", () => {
  const { out } = run(
    "convert",
    "mixed.mrc",
    "--to",
    "mnemonic",
    "--keep",
    "245,886",
    "--drop",
    "886",
  );
  expect([...decode(out)].map(({ tags }) => tags)).toEqual([["245"], ["245"]]);
  expect(out).toContain(TITLE);
});

test.each([
  ["filter", "--where", "245$a", "--match", "hérons"],
  ["sort", "--by", "245$a"],
  ["edit", "-e", 'reject if not 650$z = "France"'],
])("%s sees the converted record", (...command) => {
  expect(run(...command, "mixed.mrc", "--to", "mnemonic").out).toContain(TITLE);
});

test("a record that cannot be converted costs only itself", () => {
  const stopped = run("convert", "authority.mrc", "--to", "mnemonic");
  expect(stopped.status).toBe(1);
  expect(stopped.err).toMatch(/record 1 \(001 a1\).*UNIMARC authority.*NOT_BIBLIOGRAPHIC/);
  const { status, out } = run("convert", "authority.mrc", "--to", "mnemonic", "--forgiving");
  expect([status, [...decode(out)].length]).toEqual([0, 1]);
});

test("threads write the same bytes", () => {
  const on = (threads: string) =>
    run("convert", "many.mrc", "--to", "mnemonic", "--threads", threads).out;
  const alone = on("1");
  expect(alone.split(TITLE)).toHaveLength(1201);
  expect(on("2")).toBe(alone);
});

test("convertFiles takes toMarc21, also beside a function", async () => {
  const output = join(cwd, "out.mrk");
  await convertFiles(join(cwd, "mixed.mrc"), output, {
    toMarc21: true,
    keep: (tag) => tag === "245",
  });
  expect([...decode(readFileSync(output))].map(({ tags }) => tags)).toEqual([["245"], ["245"]]);
});
