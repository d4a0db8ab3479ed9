import { copyFile, readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { Plugin } from "esbuild";
import { defineConfig, type Options } from "tsup";

const shared: Options = {
  target: "node20",
  // Inlines numeric constants across modules, which the hot loops depend on.
  minifySyntax: true,
  removeNodeProtocol: false,
  // Entry points share one record class and one format table.
  splitting: true,
  // Has Rollup make the CommonJS. Without it tsup uses Sucrase, which breaks class fields.
  treeshake: true,
  // In dist/, .js is CommonJS: Node starts dist/cli.js sooner without its ES module loader.
  outExtension: ({ format }) => ({ js: format === "esm" ? ".mjs" : ".js", dts: ".d.ts" }),
  plugins: [
    {
      // Jest runs CommonJS in a sandbox that has no `import()`.
      name: "require-builtins",
      renderChunk(code) {
        if (this.format !== "cjs") return undefined;
        return { code: code.replace(/\bimport\(("node:\w+")\)/g, "Promise.resolve(require($1))") };
      },
    },
  ],
};

const entry = {
  index: "src/index.ts",
  core: "src/core.ts",
  node: "src/node/index.ts",
  marc21: "src/marc21/index.ts",
  testing: "src/testing/index.ts",
};

/** Keeps what a run does not use out of the command's start-up time. */
const startQuickly: Plugin = {
  name: "start-quickly",
  setup(build) {
    // Each package in src/formats/libraries is loaded on first use.
    build.onLoad({ filter: /formats[\\/]libraries[\\/][\w-]+\.ts$/ }, ({ path }) => ({
      contents: `let library; export default () => (library ??= require("${basename(path, ".ts")}"));`,
    }));
    // commander loads child_process, and with it the network code, for subcommands in other files.
    build.onLoad({ filter: /commander[\\/]lib[\\/]command\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(
        "require('node:child_process')",
        "undefined",
      ),
    }));
  },
};

const program: Options = {
  ...shared,
  format: "cjs",
  minifyWhitespace: true,
  esbuildPlugins: [startQuickly],
};

export default defineConfig([
  { ...shared, entry, format: ["esm", "cjs"] },
  // For a package of ES modules tsup names "esm" types .d.ts, which in dist/ means CommonJS.
  { entry, format: "esm", dts: { only: true, compilerOptions: { stripInternal: true } } },
  {
    ...program,
    entry: { cli: "src/cli/main.ts" },
    noExternal: ["commander"],
    onSuccess: () => copyFile("node_modules/commander/LICENSE", "dist/LICENSE.commander"),
  },
  // Built apart, since each file that the two shared would add to the command's start-up.
  { ...program, entry: { worker: "src/node/worker.ts" } },
]);
