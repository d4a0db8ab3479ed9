import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Imports a TypeScript file, by its path from the project's folder. */
export async function importSource(path) {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
    entryPoints: [path],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
