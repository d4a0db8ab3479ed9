// ESLint keeps addresses inside src/kernels, the packed form behind its cursor, buffers with one owner,
// and each folder to its layer.
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { root } from "../support/files.js";

const eslint = new ESLint({ cwd: root, overrideConfig: tseslint.configs.disableTypeChecked });

async function isRefused(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return messages.some(({ ruleId }) => ruleId.startsWith("no-restricted-"));
}

const FORMAT = "src/formats/shared/blanks.ts";

test.each([
  [FORMAT, 'import { OUTPUT } from "../kernels/shared/memory.js";'],
  [FORMAT, 'import { REPAIRED } from "../kernels/shared/block.js";'],
  [FORMAT, 'import { bytes } from "../kernels/runtime.js";'],
  [FORMAT, 'import { flagsOf } from "../kernels/block.js";'],
  [FORMAT, 'import { headerIn } from "../kernels/run.js";'],
  [FORMAT, 'import { setWord } from "../kernels/template.js";'],
  [FORMAT, 'export { bytes } from "../kernels/runtime.js";'],
  ["src/entries/common.ts", 'import { bytes } from "../kernels/runtime.js";'],
  ["src/rules/fast-field-check.ts", 'import { layoutOf } from "../model/packed/layout.js";'],
  ["src/model/record.ts", 'import { layoutOf } from "./packed/layout.js";'],
  ["src/marc21/linkage.ts", 'import { kindOf } from "../rules/kinds.js";'],
  ["src/formats/yaml/decode.ts", 'import { boundary } from "../json/frame.js";'],
  ["src/pipeline/pipeline.ts", 'import { readSync } from "node:fs";'],
  ["page/worker/read/read.ts", 'import { gunzip } from "../../src/node/files/gunzip.js";'],
  ["src/steps/transform.ts", "const packer = new Packer();"],
  ["src/steps/transform.ts", "export const out = new ByteWriter();"],
  ["src/steps/transform.ts", "let packer: Packer | undefined;"],
])("%s may not have %s", async (path, code) => {
  expect(await isRefused(path, code)).toBe(true);
});

test.each([
  [FORMAT, 'import { xmlScanner } from "../kernels/xml-scanner.js";'],
  [FORMAT, 'import type { RecordRun } from "../kernels/run.js";'],
  [FORMAT, 'import { FieldCursor } from "../model/packed/index.js";'],
  [FORMAT, "function decoder() { const packer = new Packer(); }"],
  ["src/kernels/block.ts", 'import { layoutOf } from "../model/packed/layout.js";'],
])("%s may have %s", async (path, code) => {
  expect(await isRefused(path, code)).toBe(false);
});
