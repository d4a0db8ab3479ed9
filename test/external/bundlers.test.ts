// The packed tarball inside an application's bundle, far from any node_modules; and in workerd.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { join } from "node:path";
import { build } from "esbuild";
import { encode } from "marchub";
import { build as vite } from "vite";
import { describe, expect, test } from "vitest";
import webpack from "webpack";
import workerd from "workerd";
import { tar, zip } from "../support/archives.js";
import { fixture, fixturePath, scratchFolder } from "../support/files.js";
import { book, iso, latin1 } from "../support/records.js";
import { installedPackage } from "./installed.js";

const SLOW = { timeout: 600_000 };
const NAMES = {
  main: "",
  core: "/core",
  mini: "/mini",
  node: "/node",
  marc21: "/marc21",
  edit: "/edit",
  testing: "/testing",
  remote: "/remote",
};

/** Uses every entry point, and every package that is loaded on demand. */
const BODY = `
  async function run() {
    const [record] = main.decode(main.encode(core.decode(${JSON.stringify(`${book}`)}), "yaml").replace("fields:", "fields: !!seq"));
    testing.assertRoundTrip([record]);
    const found = [marc21.title(record).slice(0, 4), edit.compileEdit("delete 6XX")(record).tags.includes("650")];
    found.push(marc21.lint(record).length, main.encode(record, "mods").includes("<title>Owls"));
    for await (const each of node.readFiles("korean.mrc", { charset: "euc-kr" })) found.push(each.value("245"));
    const { written } = await node.convertFiles(["many.mrc", "a.zip", "a.tar"], "many.xml", { threads: 2 });
    console.log(JSON.stringify([...found, written]));
  }
  run();`;
const SOURCES = {
  "app.mjs": (name, path) => `import * as ${name} from "marchub${path}";`,
  "app.cjs": (name, path) => `const ${name} = require("marchub${path}");`,
};

function entryPoint(file) {
  const path = join(installedPackage(), file);
  const imports = Object.entries(NAMES).map(([name, path]) => SOURCES[file](name, path));
  writeFileSync(path, imports.join("\n") + BODY);
  return path;
}

const BUNDLERS = {
  esbuild: (entry, outfile, format) =>
    build({ entryPoints: [entry], bundle: true, platform: "node", format, outfile }),
  vite: (entry, outfile, format) =>
    vite({
      configFile: false,
      logLevel: "error",
      root: installedPackage(),
      ssr: { noExternal: true },
      build: {
        ssr: entry,
        outDir: join(outfile, ".."),
        rollupOptions: { output: { format, entryFileNames: outfile.split("/").at(-1) } },
      },
    }),
  webpack: (entry, outfile, format) =>
    new Promise((resolve, reject) => {
      const module = format === "esm";
      const output = { path: join(outfile, ".."), filename: outfile.split("/").at(-1), module };
      const settings = { mode: "none", target: "node20", entry, output };
      webpack({ ...settings, experiments: { outputModule: module } }, (error, stats) =>
        error || stats.hasErrors() ? reject(error ?? new Error(stats.toString())) : resolve(),
      );
    }),
};

describe.each([
  ["esbuild", "app.mjs"],
  ["esbuild", "app.cjs"],
  ["vite", "app.mjs"],
  ["webpack", "app.mjs"],
])("%s with %s", (bundler, source) => {
  test.each(["esm", "cjs"])("as %s", SLOW, async (format) => {
    const sample = fixture("sample.mrc");
    const cwd = scratchFolder({
      "many.mrc": encode(Array(4000).fill(book), "iso2709"),
      "korean.mrc": latin1(iso([["245", "00$a\x8c\x63"]])),
      "a.zip": zip({ sample }),
      "a.tar": tar({ sample }),
      "worker.js": 'console.log("the application\'s own worker");',
    });
    const outfile = join(cwd, format === "esm" ? "bundle.mjs" : "bundle.cjs");
    await BUNDLERS[bundler](entryPoint(source), outfile, format);
    const printed = execFileSync(process.execPath, [outfile], { cwd, encoding: "utf8" });
    expect(JSON.parse(printed)).toEqual(["Owls", false, 0, true, "똠", 4006]);
  });
});

test.each(["marchub", "marchub/core"])("%s has its kernels in workerd", SLOW, async (name) => {
  const cwd = scratchFolder();
  const contents = `
    import { convert } from "${name}";
    let instances = 0;
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct: (Instance, args) => ((made) => (instances++, made))(new Instance(...args)),
    });
    export default {
      async fetch(request) {
        const xml = convert(new Uint8Array(await request.arrayBuffer()), { to: "marcxml" });
        return Response.json({ xml, instances });
      },
    };`;
  // As wrangler bundles a worker.
  await build({
    stdin: { contents, resolveDir: installedPackage() },
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: ["*.wasm"],
    outfile: join(cwd, "worker.mjs"),
  });
  const dist = join(installedPackage(), "node_modules/marchub/dist");
  const kernels = readdirSync(dist).filter((name) => name.endsWith(".wasm"));
  for (const name of kernels) cpSync(join(dist, name), join(cwd, name));
  const modules = kernels.map((name) => `(name = "${name}", wasm = embed "${name}")`);
  writeFileSync(
    join(cwd, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (compatibilityDate = "2025-01-01", modules = [
        (name = "worker.mjs", esModule = embed "worker.mjs"), ${modules.join(", ")}]))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  );
  const stdio = ["ignore", "ignore", "inherit", "pipe"];
  const server = spawn(workerd.default ?? workerd, ["serve", "config.capnp", "--control-fd=3"], {
    cwd,
    stdio,
  });
  try {
    const [line] = await once(createInterface(server.stdio[3]), "line");
    const body = readFileSync(fixturePath("expected/book.mrc"));
    const answer = await fetch(`http://127.0.0.1:${JSON.parse(line).port}/`, {
      method: "POST",
      body,
    });
    const { xml, instances } = await answer.json();
    expect(xml).toContain("Owls &amp; other night birds");
    // One kernel reads ISO 2709, and another writes the XML.
    expect(instances).toBe(2);
  } finally {
    server.kill("SIGKILL");
  }
});
