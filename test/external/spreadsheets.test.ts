// LibreOffice opens what select writes, and build reads what it saves.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decode, encode } from "marchub";
import { expect, test } from "vitest";
import { marchub, scratchFolder } from "../support/files.js";
import { lines, titled } from "../support/records.js";

const profile = `-env:UserInstallation=${pathToFileURL(scratchFolder()).href}`;

function saveAs(filter, name, cwd) {
  const args = [profile, "--headless", "--convert-to", filter, name];
  expect(spawnSync("soffice", args, { cwd }).status).toBe(0);
}

test("LibreOffice sees every cell as text", () => {
  const titles = ["=1+1", "9780306406157", "1/2", " Сова & <owl> _x0041_ "];
  const input = encode(
    titles.map((title) => titled("007", title)),
    "json",
  );
  const cwd = scratchFolder();
  marchub(["select", "001,Title=245$a", "-o", "x.xlsx"], { cwd, input });
  // This filter puts text in quotes, and no number.
  saveAs("csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true", "x.xlsx", cwd);
  expect(readFileSync(join(cwd, "x.csv"), "utf8")).toBe(
    `"001","Title"\n${titles.map((title) => `"007","${title}"\n`).join("")}`,
  );
}, 180_000);

test("build reads the numbers, dates and formulas that LibreOffice saves", () => {
  const cwd = scratchFolder({
    "x.csv": "001,020$a,245$a,264$c,300$a\na1,9780306406157,Owls,2024-03-05,=100+20\n",
  });
  saveAs("xlsx", "x.csv", cwd);
  expect(decode(marchub(["build", "x.xlsx"], { cwd }).out).map(lines)).toEqual([
    [
      "=001  a1",
      "=020  \\\\$a9780306406157",
      "=245  \\\\$aOwls",
      "=264  \\\\$c2024-03-05",
      "=300  \\\\$a120",
    ],
  ]);
}, 180_000);
