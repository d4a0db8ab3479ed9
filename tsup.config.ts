import { writeFile } from "node:fs/promises";
import { basename } from "node:path";
import type { Plugin } from "esbuild";
import { defineConfig, type Options } from "tsup";

const shared: Options = {
  target: "node20",
  // Inlines numeric constants across modules, which the hot loops depend on.
  minifySyntax: true,
  removeNodeProtocol: false,
};

/** Loads each package in src/formats/libraries on first use, so that an unused format costs no start-up time. */
const lazyLibraries: Plugin = {
  name: "lazy-libraries",
  setup(build) {
    build.onLoad({ filter: /formats[\\/]libraries[\\/][\w-]+\.ts$/ }, ({ path }) => ({
      contents: `
        import { createRequire } from "node:module";
        let library;
        export default () => (library ??= createRequire(import.meta.url)("${basename(path, ".ts")}"));`,
    }));
  },
};

const entry = {
  index: "src/index.ts",
  core: "src/core.ts",
  node: "src/node/index.ts",
  marc21: "src/marc21/index.ts",
  testing: "src/testing/index.ts",
};

export default defineConfig([
  {
    ...shared,
    entry,
    format: ["esm", "cjs"],
    // The entry points share one record class and one format table.
    splitting: true,
    // Has Rollup make the CommonJS. Without it tsup uses Sucrase, which breaks class fields.
    treeshake: true,
    // ESM re-exports the CommonJS types, so that a record has one type in both module systems.
    async onSuccess() {
      for (const name of Object.keys(entry)) {
        await writeFile(`dist/${name}.d.ts`, `export * from "./${name}.cjs";\n`);
      }
    },
  },
  { entry, format: "cjs", dts: { only: true, compilerOptions: { stripInternal: true } } },
  {
    ...shared,
    entry: { cli: "src/cli/main.ts", worker: "src/node/worker.ts" },
    format: "esm",
    splitting: true,
    banner: { js: "#!/usr/bin/env node" },
    esbuildPlugins: [lazyLibraries],
  },
]);
