/** Finds the inputs in a stream by opening gzip, archives and whole-file formats, even nested. */
import { readToEnd } from "../../hub/items.js";
import type { Codec } from "../../formats/codec.js";
import type { Signal } from "../../formats/options.js";
import { withPlace } from "../../hub/policy.js";
import type { FrameSettings } from "../../hub/settings.js";
import { notMarc } from "../../hub/not-marc.js";
import { HEAD_SIZE } from "../../hub/table.js";
import { MarcError } from "../../model/diagnostic.js";
import { errorWithRemedy, remedy } from "../../model/remedy.js";
import { fileAsPlace } from "../errors.js";
import { type Chunks, noticeInput, type OpenInput, passedOver } from "../input.js";
import { peek } from "../peek.js";
import { containerIn, showsContainer } from "./detect.js";
import { badArchive, isHiddenFile, type Member, type RandomAccess } from "./member.js";
import { plainInput } from "./plain-input.js";
import type { ZipEntry } from "./zip.js";

/** A file that can be read from its end, where a zip archive and Parquet have their index. */
export interface SeekableFile extends RandomAccess {
  zipEntries(name: string | undefined): AsyncIterable<ZipEntry>;
  /** Only in Node, which alone has whole-file formats. */
  readonly path?: string;
  /** Removes the file, if it is a temporary one. */
  dispose?(): void;
}

/** What Node and a browser each do in their own way. */
export interface Platform {
  gunzip(chunks: AsyncIterableIterator<Uint8Array>): AsyncIterable<Uint8Array>;
  /** Saves a stream as a temporary file. `signal` removes it without waiting for the walk to end. */
  save(chunks: AsyncIterable<Uint8Array>, signal?: Signal): Promise<SeekableFile>;
}

export interface WalkOptions extends Pick<FrameSettings, "table" | "format" | "maxRecordSize"> {
  readonly platform: Platform;
  /** If true, a container that cannot be opened becomes a notice, and the walk goes on. */
  readonly readsPastDamage?: boolean;
  /** Ends the walk at the next chunk of any layer, also in a member that is passed over. */
  readonly signal?: Signal | undefined;
}

export interface InputFacts extends Pick<OpenInput, "name" | "isBytes" | "isMember"> {
  /** The size that an archive states for a member. */
  readonly statedSize?: number | undefined;
  /** The name without the `.gz` of what has been unpacked. */
  readonly ownName?: string | undefined;
}

/** How many containers may lie within each other. */
export const MOST_LAYERS = 5;

/** `file` is the file that holds `source`, if any. `layers` counts the containers around it. */
export async function* walk(
  source: Chunks,
  facts: InputFacts,
  options: WalkOptions,
  file?: SeekableFile,
  layers = 0,
): AsyncGenerator<OpenInput, void> {
  const isEnough = facts.isMember ? (head: Uint8Array) => head.length >= HEAD_SIZE : showsContainer;
  const { head, chunks } = await peek(source, isEnough, options.signal);
  const bytes = keptOpen(chunks as AsyncGenerator<Uint8Array>);
  const inner = layers + 1;
  try {
    const container = await containerIn(head, options.table, file);
    if (!container) yield plainInput({ ...facts, chunks: bytes }, head, options, facts.ownName);
    else if (layers >= MOST_LAYERS)
      throw badArchive(`the input is packed more than ${MOST_LAYERS} layers deep`, facts.name);
    else if (container === "gzip") {
      const ownName = facts.name?.replace(/\.gz$/i, "");
      const unpacked = { ...facts, ownName, statedSize: undefined };
      yield* walk(options.platform.gunzip(bytes), unpacked, options, undefined, inner);
    } else if (container === "tar") {
      const { tarMembers } = await import("./tar.js");
      yield* walkMembers(tarMembers(bytes, facts.name), facts, options, inner);
    } else {
      // What was decompressed to get here may be any number of times larger than the input.
      file ??= await options.platform.save(
        layers > 0 ? limited(bytes, container, facts, options) : bytes,
        options.signal,
      );
      yield* walkSeekable(container, file, facts, options, inner);
    }
    // Damage can make records look like a file to pass over. Only the checksum at its end tells.
    if (layers > 0) await checkRest(chunks, facts.name);
  } catch (error) {
    if (!(options.readsPastDamage && error instanceof MarcError)) throw error;
    yield noticeInput(facts.name, error.diagnostic);
  } finally {
    file?.dispose?.();
    await chunks.return();
  }
}

/** The same chunks, which a reader that stops early does not close. */
function keptOpen<Item>(chunks: AsyncIterator<Item>): AsyncIterableIterator<Item> {
  const view = { next: () => chunks.next(), [Symbol.asyncIterator]: () => view };
  return view;
}

async function checkRest(chunks: AsyncIterable<unknown>, name: string | undefined): Promise<void> {
  try {
    await readToEnd(chunks);
  } catch (error) {
    throw withPlace(error, fileAsPlace(name));
  }
}

async function* walkSeekable(
  container: "zip" | Codec,
  file: SeekableFile,
  facts: InputFacts,
  options: WalkOptions,
  layers: number,
): AsyncGenerator<OpenInput> {
  const { name, isMember } = facts;
  const { format } = options;
  if (container !== "zip" && format && format.name !== container.name)
    throw withPlace(notMarc("", format, container), fileAsPlace(name));
  try {
    if (container === "zip") {
      const { zipMembers } = await import("./zip.js");
      yield* walkMembers(zipMembers(file.zipEntries(name), name), facts, options, layers);
    } else {
      const chunks = await container.wholeFile!.read(file.path!, name, options.maxRecordSize);
      yield { ...facts, chunks, format: container };
    }
  } catch (error) {
    if (!(isMember && error instanceof MarcError && error.code === "NOT_MARC")) throw error;
    if (container === "zip") yield passedOver(name, "this is an office document");
    else yield passedOver(name, `this ${titleOf(container)} holds no records`);
  }
}

async function* walkMembers(
  members: AsyncIterable<Member>,
  archive: InputFacts,
  options: WalkOptions,
  layers: number,
): AsyncGenerator<OpenInput> {
  let isEmpty = true;
  for await (const { name: path, size, chunks } of members) {
    options.signal?.throwIfAborted();
    if (isHiddenFile(path)) continue;
    isEmpty = false;
    const name = `${archive.name ?? "archive"}/${path.replace(/^\.\//, "")}`;
    const facts = { name, statedSize: size, isBytes: true, isMember: true };
    if (!chunks) yield passedOver(name, "this is no regular file");
    else yield* walk(chunks, facts, options, undefined, layers);
  }
  if (isEmpty) yield passedOver(archive.name, "this archive holds no files");
}

/** The same chunks, up to the limit on a record's size. A stated size may refuse them at once. */
export async function* limited(
  chunks: AsyncIterable<Uint8Array>,
  container: "zip" | Codec,
  { name, statedSize = 0 }: Pick<InputFacts, "name" | "statedSize">,
  { maxRecordSize }: Pick<WalkOptions, "maxRecordSize">,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    if (Math.max((size += chunk.length), statedSize) > maxRecordSize) {
      const problem = `a packed ${titleOf(container)} takes more than ${maxRecordSize} bytes`;
      const way = remedy("unpack it first, or raise {option}", "maxRecordSize");
      throw errorWithRemedy("BAD_ARCHIVE", problem, way, fileAsPlace(name));
    }
    yield chunk;
  }
}

function titleOf(container: "zip" | Codec): string {
  return container === "zip" ? "zip archive" : container.wholeFile!.title;
}
