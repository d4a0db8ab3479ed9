// Finishes dist/, so that `import` and `require` in one Node process share one record class, one
// format table and one set of types. Browsers and bundlers get the true ES modules, and
// workerd gets them with the kernels as a file.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { binary } from "../src/bytes/kernels.generated.js";

const require = createRequire(import.meta.url);
const write = (path, text) => writeFileSync(new URL(`../${path}`, import.meta.url), `${text}\n`);

// A browser's own decoders are right, and it is spared the tables.
write("dist/no-iconv.mjs", "export default {};");
const sideEffects = ["./*.workerd.mjs"];
write("dist/package.json", JSON.stringify({ type: "commonjs", sideEffects }));
writeFileSync(new URL("../dist/kernels.wasm", import.meta.url), binary, "hex");
for (const entry of Object.values(require("../package.json").exports)) {
  if (!entry.import) continue;
  const names = Object.keys(require(`../${entry.require.default}`)).join(", ");
  const from = `from "${entry.require.default.replace("dist/", "")}";`;
  write(entry.import.node, `export { ${names} } ${from}`);
  write(
    entry.import.workerd,
    `import compiled from "./kernels.wasm";
import { useCompiled } from "./kernels.mjs";
useCompiled(compiled);
export * from "${entry.import.default.replace("dist/", "")}";`,
  );
  write(entry.import.types, `export * ${from}`);
}
