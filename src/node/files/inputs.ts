/** Turns the sources of a run into a sequence of inputs. A folder or an archive holds many. */
import { statSync } from "node:fs";
import type { ReadOptions } from "../../formats/options.js";
import { HEAD_SIZE } from "../../hub/table.js";
import { CONTAINER_HEAD, containerIn, showsContainer } from "../../pipeline/archives/detect.js";
import { plainInput } from "../../pipeline/archives/plain-input.js";
import { MOST_LAYERS, walk, type WalkOptions } from "../../pipeline/archives/walk.js";
import { type Chunks, type OpenInput, passedOver } from "../../pipeline/input.js";
import { peek } from "../../pipeline/peek.js";
import { isHttpUrl } from "../../remote/url.js";
import type { HttpOptions } from "../../remote/options.js";
import { filesIn, isFolder } from "./folder.js";
import { type FileSource, openSource, RegularFile } from "./input.js";
import { nodePlatform, seekableFile } from "./platform.js";
import { pathOf } from "./sources.js";

/** The options for reading files. */
export interface ShardOptions extends ReadOptions, HttpOptions {
  /** Reads only one part of each ISO 2709 or JSON-lines file: `"2/8"` is the second of eight. */
  readonly shard?: string | undefined;
}

export interface OpenOptions extends Omit<WalkOptions, "platform">, Pick<ShardOptions, "shard"> {
  /** How URLs are fetched. */
  readonly http?: HttpOptions;
  /** Whether the run writes a file. One in an input folder is then passed over. */
  readonly isOutput?: ((path: string) => boolean) | undefined;
}

export async function* openInputs(
  sources: readonly FileSource[],
  options: OpenOptions,
): AsyncGenerator<OpenInput, void> {
  for (const source of sources) {
    options.signal?.throwIfAborted();
    const isPath =
      source !== "-" && !isHttpUrl(source) && (typeof source === "string" || source instanceof URL);
    if (isPath && isFolder(pathOf(source))) yield* inFolder(pathOf(source), options);
    else yield* inSource(source, options);
  }
}

/** Whether a file is a zip or tar archive, also within gzip. */
export async function isArchive(path: string): Promise<boolean> {
  const file = RegularFile.open(path);
  if (!file) return false;
  try {
    let source: Chunks = file.chunks();
    for (let layers = 0; layers < MOST_LAYERS; layers++) {
      const { head, chunks } = await peek(source, showsContainer);
      const container = await containerIn(head, {}, layers === 0 ? seekableFile(path) : undefined);
      if (container !== "gzip") return container !== undefined;
      source = nodePlatform.gunzip(chunks as AsyncIterableIterator<Uint8Array>);
    }
    return false;
  } finally {
    file.close();
  }
}

async function* inFolder(folder: string, options: OpenOptions): AsyncGenerator<OpenInput> {
  const paths = filesIn(folder);
  if (paths.length === 0) yield { name: folder, isBytes: true, chunks: [] };
  for (const path of paths) {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile())
      yield passedOver(path, "this is no regular file");
    else if (options.isOutput?.(path)) yield passedOver(path, "this run writes this file");
    else yield* inSource(path, options, true);
  }
}

async function* inSource(
  source: FileSource,
  options: OpenOptions,
  isMember = false,
): AsyncGenerator<OpenInput> {
  const open = openSource(source, { ...options.http, signal: options.signal });
  const { file, name } = open;
  const facts = { name, isMember, isBytes: typeof source === "string" || source instanceof URL };
  const { shard, table, format } = options;
  const walkOptions = { ...options, platform: nodePlatform };
  try {
    const part =
      shard === undefined
        ? undefined
        : (await import("./shards.js")).shardOf(open, shard, table, format);
    const head = file?.read(0, isMember ? HEAD_SIZE : CONTAINER_HEAD);
    const seekable = file && seekableFile(file.path);
    if (file && part) {
      const { start, end } = part;
      yield { ...facts, ...part, chunks: file.chunks(start, end), size: end - start };
    } else if (file && !(await containerIn(head!, table, seekable)))
      yield plainInput({ ...facts, chunks: file.chunks(), size: file.size }, head!, walkOptions);
    else yield* walk(open.chunks(), facts, walkOptions, seekable);
  } finally {
    file?.close();
  }
}
