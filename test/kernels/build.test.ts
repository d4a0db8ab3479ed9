import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test, vi } from "vitest";
import { isUpToDate, TARGET } from "../../scripts/generate-kernels.js";
import * as binaries from "../../src/kernels/binaries.generated.js";
import { loadKernel } from "../../src/kernels/runtime.js";
import { root, scratchFolder } from "../support/files.js";

test("a change to any file that a kernel imports asks for a new build", () => {
  const folder = scratchFolder();
  for (const path of ["src/kernels", "scripts", "node_modules/assemblyscript/package.json"])
    cpSync(join(root, path), join(folder, path), { recursive: true });
  const sources = ["assembly", "shared"].flatMap((part) =>
    readdirSync(join(folder, "src/kernels", part), { recursive: true })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(folder, "src/kernels", part, name)),
  );
  expect(sources.length).toBeGreaterThan(20);
  for (const path of [...sources, join(folder, "scripts/generate-kernels.js")]) {
    expect(isUpToDate(folder, TARGET)).toBe(true);
    const original = readFileSync(path);
    appendFileSync(path, "\n");
    expect(isUpToDate(folder, TARGET), path).toBe(false);
    writeFileSync(path, original);
  }
});

test("so does asking for function names", () => {
  vi.stubEnv("KERNEL_NAMES", "1");
  expect(isUpToDate(root, TARGET)).toBe(false);
  vi.unstubAllEnvs();
});

// One that does not would only make its formats slow, since they then take the plain path.
test.each(Object.keys(binaries))("the kernel %s compiles and links", (name) => {
  expect(loadKernel(name, binaries[name], { fast: true, controlKeys: [] })).toBeDefined();
});

test.each([
  ["iso2709", "iso2709", ["iso2709"]],
  ["json", "marcInJson", ["json", "recode", "template"]],
  ["marcxml", "marcxml", ["recode", "template", "xml"]],
  ["mnemonic", "mnemonic", ["lines", "recode", "template"]],
])("a bundle of formats/%s holds only its own kernels", (folder, name, expected) => {
  const [{ text }] = buildSync({
    stdin: { contents: `export { ${name} } from "./src/formats/${folder}"`, resolveDir: root },
    bundle: true,
    format: "esm",
    write: false,
    packages: "external",
  }).outputFiles;
  const held = Object.keys(binaries).filter((kernel) => text.includes(binaries[kernel]));
  expect(held.sort()).toEqual(expected);
});
