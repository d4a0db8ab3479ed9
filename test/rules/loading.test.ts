import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../support/files.js";

/** Words from the tables, the code lists and the checker. */
const SIGNS = ["Statement of responsibility, etc.", "Achinese", "UNKNOWN_SUBFIELD"];

test.each([
  ["title", []],
  ["lint", SIGNS],
])("a bundle that imports %s holds %j", (name, expected) => {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${name} } from "./dist/marc21.mjs";`, resolveDir: root },
    bundle: true,
    format: "esm",
    write: false,
    logLevel: "error",
  });
  expect(SIGNS.filter((sign) => outputFiles[0]!.text.includes(sign))).toEqual(expected);
});

test("Node loads the rules with the first check", () => {
  const program = `
    const loaded = () => Object.keys(require.cache).map((file) => fs.readFileSync(file, "utf8")).join();
    const signs = () => ${JSON.stringify(SIGNS)}.filter((sign) => loaded().includes(sign));
    const { lint } = require("./marc21.js");
    const before = signs();
    lint(require("./index.js").MarcRecord.from());
    console.log(JSON.stringify([before, signs()]));`;
  const out = execFileSync(process.execPath, ["-e", program], { cwd: join(root, "dist") });
  expect(JSON.parse(String(out))).toEqual([[], SIGNS]);
});
