/** Builds the page into page/dist and, without --build, serves it to this computer only. */
import { readdir, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};
const root = fileURLToPath(new URL(".", import.meta.url));
const dist = join(root, "dist");

await rm(dist, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: [
    "index.html",
    "icon.svg",
    "style.css",
    "main.ts",
    { in: "worker/index.ts", out: "worker" },
  ],
  loader: { ".html": "copy", ".svg": "copy" },
  outdir: dist,
  bundle: true,
  minify: true,
  target: "es2022",
  // `sax` asks for these only for its Node streams, and does without them.
  external: ["stream", "string_decoder"],
});

if (process.argv.includes("--build")) console.log(`The page is in ${dist}`);
else await serve(process.env.PORT || "8709");

async function serve(port) {
  if (!/^\d+$/.test(port) || Number(port) > 65535) fail(`PORT is 0 to 65535, not "${port}"`);
  const files = new Map();
  for (const name of await readdir(dist)) files.set(`/${name}`, await readFile(join(dist, name)));
  // A worker takes its policy from its own response, and not from the page's <meta>.
  const [policy] = /default-src[^"]+/.exec(files.get("/index.html").toString());

  const server = createServer((request, response) => {
    const path = request.url.split("?")[0].replace(/^\/$/, "/index.html");
    if (!files.has(path)) return response.writeHead(404).end("Not found\n");
    // Only the worker may compile WebAssembly. Without that it works too, but several times slower.
    const own =
      path === "/worker.js" ? policy.replace("script-src", "$& 'wasm-unsafe-eval'") : policy;
    response.writeHead(200, {
      "Content-Type": `${TYPES[extname(path)]}; charset=utf-8`,
      "Content-Security-Policy": `${own}; frame-ancestors 'none'`,
      "X-Content-Type-Options": "nosniff",
    });
    response.end(files.get(path));
  });
  server.on("error", (error) => fail(`${error.message}; name another port in PORT`));
  server.listen(Number(port), "127.0.0.1", () => {
    console.log(`http://127.0.0.1:${server.address().port}/`);
  });
}

function fail(message) {
  console.error(message);
  process.exit(2);
}
