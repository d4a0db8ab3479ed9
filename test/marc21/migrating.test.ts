/** Runs every expression in the right-hand column of docs/migrating.md. */
import { createReadStream, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as marchub from "marchub";
import * as marc21 from "marchub/marc21";
import * as node from "marchub/node";
import { afterAll, expect, it } from "vitest";
import { field } from "./support.js";

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const path = inRepository("fixtures/sample.mrc");
const folder = mkdtempSync(join(tmpdir(), "marchub-"));
afterAll(() => rmSync(folder, { recursive: true }));

const rows = readFileSync(inRepository("docs/migrating.md"), "utf8")
  .split("\n")
  .filter((line) => line.startsWith("|"))
  .map((line) => line.split("|")[2]!.trim())
  .filter((cell) => !/^(-+|marchub)$/.test(cell));
const spans = (cell: string) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code!);

// Holds something for every lookup in the tables, so that a miss shows a mistake.
const record = marchub
  .decodeOne(readFileSync(inRepository("fixtures/book.mrk")))
  .setSubfield("245", "6", "880-01")
  .append(
    ...[
      "022   $a0378-5955$l0378-5955",
      "086 0 $aI 49.2:OW 4",
      "222  0$aOwls",
      "240 10$aOwls",
      "250   $aSecond edition.",
      "852   $aXxMH",
      "853 20$81$av.",
      "880 10$6245-01/(N$aСовы",
    ].map(field),
  );

async function run(code: string): Promise<unknown> {
  const reader = node.readFiles(path);
  await reader.next();
  const logged: unknown[] = [];
  const scope = {
    ...marchub,
    ...node,
    marc21,
    record,
    records: [record],
    field: record.get("245"),
    added: field("650  0$aBirds of prey."),
    bytes: marchub.encode(record, "iso2709"),
    xml: marchub.encode(record, "marcxml"),
    json: JSON.stringify(record),
    hash: marchub.toMarcHash(record),
    path,
    out: join(folder, "out.mrc"),
    reader,
    stream: code.includes("stream") && createReadStream(path),
    log: (value: unknown) => logged.push(value),
  };
  const isLoop = code.startsWith("for ");
  const body = `return (async () => { ${isLoop ? "" : "return"} ${code}; })()`;
  const result: unknown = await new Function(...Object.keys(scope), body)(...Object.values(scope));
  await reader.return?.();
  if (isLoop) return logged;
  if (!(Symbol.asyncIterator in Object(result))) return result;
  const items: unknown[] = [];
  for await (const item of result as AsyncIterable<unknown>) items.push(item);
  return items;
}

it("has code in every row", () => {
  expect(rows.length).toBeGreaterThan(100);
  expect(rows.filter((cell) => spans(cell).length === 0)).toEqual([]);
});

it.each([...new Set(rows.flatMap(spans))])("%s", async (code) => {
  const result = await run(code);
  expect([undefined, "", []]).not.toContainEqual(result);
  // An edit that selects nothing returns an equal record.
  if (code.startsWith("record.")) expect(result).not.toEqual(record);
});
