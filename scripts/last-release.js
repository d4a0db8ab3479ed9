// Builds the last release from git, so that a benchmark or a test can run it beside this checkout.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const LAST_RELEASE = { version: "0.2.0", commit: "ccd6ef4" };

/** The folder of the built release. The first call builds it, which takes about a minute. */
export function lastReleaseFolder() {
  const folder = join(tmpdir(), `marchub-${LAST_RELEASE.version}`);
  // The types are the last thing that a build writes.
  if (existsSync(join(folder, "dist/index.d.ts"))) return folder;
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", LAST_RELEASE.commit], {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    maxBuffer: 1 << 28,
  });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder, stdio: ["ignore", 2, 2] });
  return folder;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(lastReleaseFolder());
