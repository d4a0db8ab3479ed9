// Compiles src/kernels/assembly with AssemblyScript into src/kernels/binaries.generated.js.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { importSource } from "./import-source.js";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Each is a module of its own, so that a bundle holds only those of its formats. */
const KERNELS = {
  iso2709: "iso2709/index.ts",
  xml: "xml/index.ts",
  json: "json/index.ts",
  lines: "lines.ts",
  template: "template/index.ts",
  recode: "recode.ts",
};
const MEMORY = "src/kernels/shared/memory.ts";
const BINARY_TEXT = "src/kernels/binary-text.ts";

/** A hash of the settings, and of the files by their paths from `folder`. A missing file counts as empty. */
function hashOf(folder, paths) {
  const hash = createHash("sha256").update(process.env.KERNEL_NAMES ?? "");
  for (const path of paths)
    hash.update(existsSync(join(folder, path)) ? readFileSync(join(folder, path)) : "");
  return hash.digest("hex");
}

/** The first line of a generated file names all that it was made from, with a hash of those files. */
export function isUpToDate(folder, target) {
  const text = existsSync(join(folder, target)) ? readFileSync(join(folder, target), "utf8") : "";
  const [, hash, paths] = /^\/\/ (\w+) (.*)/.exec(text) ?? [];
  return paths !== undefined && hash === hashOf(folder, paths.split(" "));
}

/** Compiles one kernel, whose constants must lie from `start` up to `end`. Adds each file that it reads to `sources`. */
async function compile(entry, { start, end, pages }, sources) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(
    [
      ...[`src/kernels/assembly/${entry}`, "--baseDir", root, "--outFile", "kernel.wasm"],
      // The hot loops ask for their own inlining. Leaving more to the compiler costs a bundle 3 KB.
      ...["--enable", "simd", "--optimizeLevel", "3", "--shrinkLevel", "1"],
      // The kernels allocate nothing and call nothing.
      ...["--runtime", "stub", "--noAssert", "--use", "abort="],
      ...["--importMemory", "--noExportMemory", "--memoryBase", `${start}`],
      ...["--lowMemoryLimit", `${end}`, "--initialMemory", `${pages}`],
      // Function names for a profiler.
      ...(process.env.KERNEL_NAMES ? ["--debug"] : []),
    ],
    {
      readFile(name, folder) {
        const path = join(folder, name);
        if (!existsSync(path)) return null;
        sources.add(relative(root, path).replaceAll("\\", "/"));
        return readFileSync(path, "utf8");
      },
      writeFile: (_, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(stderr.toString());
  return binary;
}

async function generate(target) {
  const { STATIC_DATA, STATIC_DATA_SIZE, PAGES } = await importSource(MEMORY);
  const { toBinaryText } = await importSource(BINARY_TEXT);
  const share = (STATIC_DATA_SIZE / Object.keys(KERNELS).length) & ~15;
  const sources = new Set([
    BINARY_TEXT,
    "scripts/generate-kernels.js",
    "node_modules/assemblyscript/package.json",
  ]);
  let code = "";
  for (const [number, [name, entry]] of Object.entries(KERNELS).entries()) {
    const start = STATIC_DATA + number * share;
    const binary = await compile(entry, { start, end: start + share, pages: PAGES }, sources);
    code += `export const ${name} = "${toBinaryText(binary)}";\n`;
  }
  const paths = [...sources].sort();
  writeFileSync(join(root, target), `// ${hashOf(root, paths)} ${paths.join(" ")}\n${code}`);
}

/** Each kernel's bytes by its name, once they have been generated. */
export async function readKernels() {
  const { fromBinaryText } = await importSource(BINARY_TEXT);
  const texts = Object.entries(await import("../src/kernels/binaries.generated.js"));
  return Object.fromEntries(texts.map(([name, text]) => [name, fromBinaryText(text)]));
}

export const TARGET = "src/kernels/binaries.generated.js";

// Compiling takes longer than all the rest of the code's build, so it is done only after a change.
if (process.argv[1] === fileURLToPath(import.meta.url) && !isUpToDate(root, TARGET))
  await generate(TARGET);
