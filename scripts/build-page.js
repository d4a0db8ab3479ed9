// Makes dist/page.html: the browser page as one file, with its styles, its script and its worker.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(resolve(root, path), "utf8");
const packages = new Set();

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2022",
    // `sax` asks for these only for its Node streams, and does without them.
    external: ["stream", "string_decoder"],
    // The licences go in whole.
    legalComments: "none",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  for (const [path, { bytesInOutput }] of Object.entries(
    Object.values(metafile.outputs)[0].inputs,
  )) {
    const [folder] = /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path) ?? [];
    if (folder && bytesInOutput > 0 && !path.startsWith("(disabled):")) packages.add(folder);
  }
  return outputFiles[0].text;
}

function licenceOf(folder) {
  const { name, version } = JSON.parse(read(join(folder, "package.json")));
  const file = readdirSync(resolve(root, folder)).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version}\n\n${read(join(folder, file)).trim()}`;
}

const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

const [style, script, worker] = await Promise.all(
  ["page/styles/index.css", "page/main.ts", "page/worker/index.ts"].map(bundle),
);
// esbuild escapes `</script`, but after this an HTML parser may miss the true one.
if (script.includes("<!--")) throw new Error("the page's script may not hold <!--");

// The worker inherits this. 'wasm-unsafe-eval' allows WebAssembly, and no `eval` of JavaScript.
const policy = [
  "default-src 'none'",
  `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
  "worker-src blob:",
  `style-src ${hashOf(style)}`,
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
];
const parts = {
  policy: policy.join("; "),
  icon: `data:image/svg+xml,${encodeURIComponent(read("page/icon.svg").trim())}`,
  version: JSON.parse(read("package.json")).version,
  style: `<style>${style}</style>`,
  help: read("page/steps-help.html"),
  licences: escaped([".", ...[...packages].sort()].map(licenceOf).join("\n\n\n")),
  scripts: `<script type="application/json" id="worker">${JSON.stringify(worker).replaceAll("<", "\\u003c")}</script>\n<script>${script}</script>`,
};
const page = read("page/index.html").replace(
  /<!-- \{([a-z]+)\} -->|\{([a-z]+)\}/g,
  (_, element, text) => parts[element ?? text],
);
mkdirSync(resolve(root, "dist"), { recursive: true });
writeFileSync(resolve(root, "dist/page.html"), page);
