import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the run one folder for scratch files, and removes it afterwards. */
export default function setup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "marchub-test-")));
  process.env.MARCHUB_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
