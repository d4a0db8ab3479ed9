// Finishes dist/, so that `import` and `require` in one Node process share one record class, one
// format table and one set of types. Browsers and bundlers get the true ES modules, and
// workerd gets them with the kernels as files.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { readKernels } from "./generate-kernels.js";

const require = createRequire(import.meta.url);
const write = (path, text) => writeFileSync(new URL(`../${path}`, import.meta.url), `${text}\n`);

// A browser's own decoders are right, and it is spared the tables.
write("dist/no-iconv.mjs", "export default {};");
const sideEffects = ["./*.workerd.mjs"];
write("dist/package.json", JSON.stringify({ type: "commonjs", sideEffects }));
const binaries = await readKernels();
const kernels = Object.keys(binaries);
for (const name of kernels)
  writeFileSync(new URL(`../dist/${name}.wasm`, import.meta.url), binaries[name]);
for (const entry of Object.values(require("../package.json").exports)) {
  if (!entry.import) continue;
  const names = Object.keys(require(`../${entry.require.default}`)).join(", ");
  const from = `from "${entry.require.default.replace("dist/", "")}";`;
  write(entry.import.node, `export { ${names} } ${from}`);
  write(
    entry.import.workerd,
    `${kernels.map((name) => `import ${name} from "./${name}.wasm";`).join("\n")}
import { useCompiled } from "./kernels.mjs";
useCompiled({ ${kernels.join(", ")} });
export * from "${entry.import.default.replace("dist/", "")}";`,
  );
  write(entry.import.types, `export * ${from}`);
}
