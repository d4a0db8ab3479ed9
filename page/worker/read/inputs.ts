/** Gives the browser's files to the walk through gzip and archives. */
import type { FrameSettings } from "../../../src/hub/settings.js";
import { MarcError } from "../../../src/model/diagnostic.js";
import { type Platform, type SeekableFile, walk } from "../../../src/pipeline/archives/walk.js";
import type { OpenInput } from "../../../src/pipeline/input.js";
import { gunzip } from "./gunzip.js";
import { zipEntries } from "./zip.js";

const CHUNK_SIZE = 512 << 10;

const platform: Platform = {
  gunzip,
  async save(chunks) {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    for await (const chunk of chunks) parts.push(chunk.slice());
    return seekableBlob(new Blob(parts));
  },
};

/** `onBytes` hears of every stretch that is read of a file. */
export async function* inputsOf(
  files: readonly Blob[],
  framing: FrameSettings,
  onBytes: (count: number) => void,
): AsyncGenerator<OpenInput> {
  const options = { ...framing, platform, readsPastDamage: true };
  for (const file of files) {
    const facts = { name: file instanceof File ? file.name : undefined, isBytes: true };
    yield* walk(chunksOf(file, onBytes), facts, options, seekableBlob(file, onBytes));
  }
}

function seekableBlob(blob: Blob, onBytes?: (count: number) => void): SeekableFile {
  const file = {
    size: blob.size,
    read: (start: number, end: number) => readPart(blob, start, end),
  };
  return { ...file, zipEntries: (name) => zipEntries(file, name, onBytes) };
}

async function* chunksOf(file: Blob, onBytes: (count: number) => void): AsyncGenerator<Uint8Array> {
  let at = 0;
  do {
    const bytes = await readPart(file, at, (at += CHUNK_SIZE));
    onBytes(bytes.length);
    yield bytes;
  } while (at < file.size);
}

async function readPart(file: Blob, start: number, end: number): Promise<Uint8Array> {
  const slice = file.slice(start, end);
  const buffer = await slice.arrayBuffer().catch(() => {
    const reasons = "it is a folder, or has been changed or moved since it was chosen";
    throw new MarcError("UNREADABLE", `the browser cannot read this file: ${reasons}`);
  });
  return new Uint8Array(buffer);
}
