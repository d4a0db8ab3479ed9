// Finishes dist/, so that `import` and `require` in one Node process share one record class, one
// format table and one set of types. Browsers and bundlers get the true ES modules.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const write = (path, text) => writeFileSync(new URL(`../${path}`, import.meta.url), `${text}\n`);

write("dist/package.json", JSON.stringify({ type: "commonjs", sideEffects: false }));
for (const entry of Object.values(require("../package.json").exports)) {
  if (!entry.import) continue;
  const names = Object.keys(require(`../${entry.require.default}`)).join(", ");
  const from = `from "${entry.require.default.replace("dist/", "")}";`;
  write(entry.import.node, `export { ${names} } ${from}`);
  write(entry.import.types, `export * ${from}`);
}
