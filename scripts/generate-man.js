// Writes dist/marchub.1 from the command definitions.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const { outputFiles } = buildSync({
  entryPoints: [fileURLToPath(new URL("../src/cli/man.ts", import.meta.url))],
  bundle: true,
  packages: "external",
  platform: "node",
  write: false,
  logLevel: "error",
});
const module = {};
new Function("module", "require", outputFiles[0].text)(module, createRequire(import.meta.url));
writeFileSync(new URL("../dist/marchub.1", import.meta.url), module.exports.manPage());
