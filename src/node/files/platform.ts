/** How Node decompresses gzip and reads zip archives, for the walk through containers. */
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import type { Platform, SeekableFile } from "../../pipeline/archives/walk.js";
import { descriptorSink } from "./descriptor.js";
import { randomAccess } from "./random-access.js";
import { ignoringErrors } from "./system-errors.js";
import { removeTemporary, temporaryFolder } from "./temporaries.js";

export const nodePlatform: Platform = {
  async *gunzip(chunks) {
    yield* (await import("./gunzip.js")).gunzip(chunks);
  },
  async save(chunks, signal) {
    const folder = await temporaryFolder();
    const dispose = () => {
      signal?.removeEventListener("abort", disposeQuietly);
      removeTemporary(folder);
    };
    const disposeQuietly = () => ignoringErrors(dispose);
    const path = join(folder, "archive");
    const fd = openSync(path, "w");
    const sink = descriptorSink(fd, path, () => closeSync(fd));
    signal?.addEventListener("abort", disposeQuietly);
    try {
      for await (const chunk of chunks) sink.write(chunk);
      await sink.commit();
      return { ...seekableFile(path), dispose };
    } catch (error) {
      sink.abort();
      dispose();
      throw error;
    }
  },
};

export function seekableFile(path: string): SeekableFile {
  return {
    ...randomAccess(path),
    path,
    async *zipEntries(name) {
      yield* (await import("./zip.js")).zipEntries(path, name);
    },
  };
}
