// Compiles wasm/ with AssemblyScript into src/bytes/kernels.generated.js.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../", import.meta.url);
const memory = readFileSync(new URL("src/bytes/kernel-memory.ts", root), "utf8");
const pages = Number(/PAGES = (\w+)/.exec(memory)[1]);

// Compiling takes longer than all the rest of the code's build, so it is done only after a change.
const target = new URL("src/bytes/kernels.generated.js", root);
const hash = createHash("sha256").update(memory);
const sources = readdirSync(new URL("wasm", root), { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `wasm/${name}`);
for (const path of [
  ...sources,
  "src/bytes/line-memory.ts",
  "src/bytes/stencil-memory.ts",
  "src/bytes/xml-memory.ts",
  "scripts/generate-kernels.js",
  "node_modules/assemblyscript/package.json",
])
  hash.update(readFileSync(new URL(path, root)));
const stamp = `// ${hash.digest("hex")}\n`;
if (existsSync(target) && readFileSync(target, "utf8").startsWith(stamp)) process.exit();

const { default: asc } = await import("assemblyscript/asc");
let binary;
const { error, stderr } = await asc.main(
  [
    ...["wasm/index.ts", "--baseDir", fileURLToPath(root), "--outFile", "kernels.wasm"],
    ...["--enable", "simd", "--optimizeLevel", "3", "--shrinkLevel", "0"],
    // The kernels allocate nothing and call nothing.
    ...["--runtime", "stub", "--noAssert", "--use", "abort=", "--initialMemory", `${pages}`],
  ],
  { writeFile: (_, contents) => void (binary = contents) },
);
if (error) throw new Error(stderr.toString());

// Base64 would hide the repeats from gzip, and cost a bundle 5 KB more.
const text = `export const binary = "${Buffer.from(binary).toString("hex")}";\n`;
writeFileSync(target, stamp + text);
