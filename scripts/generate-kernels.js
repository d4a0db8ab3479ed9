// Compiles wasm/ with AssemblyScript into src/formats/shared/kernels.generated.js.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const root = new URL("../", import.meta.url);
const memory = readFileSync(new URL("src/formats/shared/kernel-memory.ts", root), "utf8");
const pages = Number(/PAGES = (\w+)/.exec(memory)[1]);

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

const text = `export const binary = "${Buffer.from(binary).toString("base64")}";\n`;
writeFileSync(new URL("src/formats/shared/kernels.generated.js", root), text);
