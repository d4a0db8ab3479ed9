// Removes all that the build, the page and `npm pack` make.
import { readdirSync, rmSync } from "node:fs";

const root = new URL("../", import.meta.url);
const tarballs = readdirSync(root).filter((name) => /^marchub-.*\.tgz$/.test(name));
for (const path of ["dist", "page/dist", "src/validation/compiled.generated.js", ...tarballs]) {
  rmSync(new URL(path, root), { recursive: true, force: true });
}
