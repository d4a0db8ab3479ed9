import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readXlsx } from "hucre/xlsx";
import { encode } from "marchub";
import { expect, test } from "vitest";
import { xlsxFile } from "../../src/formats/xlsx/columns.js";
import { fixturePath, marchub, scratchFolder } from "../support/files.js";
import { titled } from "../support/records.js";

const sample = fixturePath("sample.mrc");

test("the name tells the format, and a column can have a heading", () => {
  const cwd = scratchFolder();
  const saved = (name, ...flags) => {
    marchub(
      ["select", '001,"Topic, main"=650$a,245$z[0]', sample, "--limit", "1", "-o", name, ...flags],
      { cwd },
    );
    return readFileSync(join(cwd, name), "utf8");
  };
  const row = { "001": "mh-book-1", "Topic, main": ["Owls", "Nocturnal birds."], "245$z[0]": null };
  expect(JSON.parse(saved("x.json"))).toEqual([row]);
  expect(saved("x.jsonl")).toBe(`${JSON.stringify(row)}\n`);
  expect(JSON.parse(saved("x.jsonl", "--join", "/"))["Topic, main"]).toBe("Owls/Nocturnal birds.");
  expect(saved("x.txt")).toBe('001,"Topic, main",245$z[0]\nmh-book-1,Owls|Nocturnal birds.,\n');
});

test("a value that should not repeat is joined, with a warning", () => {
  const input = "=LDR  00000nam a2200000 a 4500\n=245  10$aA\n=245  10$aB\n";
  const { out, err } = marchub(["select", "245$a", "-t", "jsonl"], { input });
  expect([out, err]).toEqual(['{"245$a":"A|B"}\n', expect.stringContaining("REPEATED_VALUE")]);
});

test.each([
  ["001,001", "-t", "json"],
  ["001", "-t", "json", "--no-header"],
  ["001", "-o", "x.ods"],
])("select %s %s %s is wrong usage", (specs, ...flags) => {
  expect(marchub(["select", specs, sample, ...flags], { cwd: scratchFolder() }).status).toBe(2);
});

test("in xlsx every cell is text", async () => {
  const titles = ["=1+1", " <&> _x0041_ \x1b\r\n\uffff"];
  const input = encode(
    titles.map((title) => titled("007", title)),
    "json",
  );
  const { bytes } = marchub(["select", "001,Title=245$a", "-t", "xlsx"], { input });
  expect((await readXlsx(bytes)).sheets[0].rows).toEqual([
    ["001", "Title"],
    ...titles.map((title) => ["007", title]),
  ]);
});

test("xlsx refuses too long a cell, and leaves no file", () => {
  const cwd = scratchFolder();
  const input = encode([titled("a", "x".repeat(32_768)), titled("b")], "json");
  const args = ["select", "245$a", "-o", "x.xlsx"];
  expect(marchub(args, { cwd, input }).err).toMatch(/record 1 \(001 a\).*CELL_TOO_LONG/);
  expect(existsSync(join(cwd, "x.xlsx"))).toBe(false);
  expect(marchub([...args, "--forgiving"], { cwd, input }).status).toBe(0);
});

test("xlsx refuses too many rows, and passes on a failure to write", async () => {
  const file = await xlsxFile({ write() {} }, ["001"], true);
  expect(() => file.add(Buffer.from("[]\n".repeat(1_048_576)))).toThrow(/holds 1048576 rows/);
  const full = await xlsxFile(
    {
      write() {
        throw new Error("full");
      },
    },
    ["001"],
    true,
  );
  await expect(full.end()).rejects.toThrow("full");
});
