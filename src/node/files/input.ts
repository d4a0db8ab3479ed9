/** Files and streams as chunks of bytes. */
import {
  closeSync,
  constants,
  createReadStream,
  fstatSync,
  openSync,
  readSync,
  statSync,
} from "node:fs";
import { fileURLToPath } from "node:url";
import { type Chunk, chunksOf, type Source } from "../../hub/source.js";
import { isHttpUrl, redactUrl } from "../../remote/url.js";
import type { RequestOptions } from "../../remote/http.js";
import { stoppableItems } from "../abort.js";

/** One input: a path, `"-"` for standard input, a file, http or https URL, or anything else that `readRecords` takes. */
export type FileSource = string | URL | Exclude<Source, string>;

/** Small enough for the processor's cache, and large enough that system calls hardly count. */
const CHUNK_SIZE = 256 << 10;
/**
 * A large buffer starts 16 bytes into a memory page, and some AMD processors copy a file's pages to
 * such an address five times as slowly. Reading starts this much further in.
 */
const PADDING = 240;

/** A regular file, which can be read at any offset. */
export class RegularFile {
  private readonly buffer: Uint8Array;

  private constructor(
    readonly path: string,
    private readonly fd: number,
    readonly size: number,
  ) {
    this.buffer = new Uint8Array(PADDING + Math.min(size + 4096, CHUNK_SIZE)).subarray(PADDING);
  }

  /** Undefined for a pipe or a device, which is left unopened. */
  static open(path: string): RegularFile | undefined {
    const stats = statSync(path);
    // The files of /proc claim to be empty.
    if (!stats.isFile() || stats.size === 0) return undefined;
    return new RegularFile(path, openSync(path, "r"), stats.size);
  }

  /** Up to `length` bytes from `offset`, valid until the next call. */
  read(offset: number, length = CHUNK_SIZE): Uint8Array {
    const count = readSync(this.fd, this.buffer, 0, Math.min(length, this.buffer.length), offset);
    return this.buffer.subarray(0, count);
  }

  async *chunks(start = 0, end = Infinity): AsyncGenerator<Uint8Array> {
    // Reading a file synchronously is quicker than a trip to the thread pool. The turn of the event
    // loop after each chunk keeps timers and signal handlers alive.
    for (let chunk; start < end && (chunk = this.read(start, end - start)).length > 0;) {
      start += chunk.length;
      yield chunk;
      await new Promise(setImmediate);
    }
  }

  close(): void {
    closeSync(this.fd);
  }
}

export interface OpenSource {
  readonly name: string | undefined;
  readonly file: RegularFile | undefined;
  /** The bytes as stored. */
  chunks(): Iterable<Chunk> | AsyncIterable<Chunk>;
}

/** How to close each source of a caller's that has been opened. */
const closers = new WeakMap<object, () => Promise<unknown>>();

/** `signal` interrupts and closes a stream. A regular file never keeps its reader waiting. */
export function openSource(source: FileSource, options: RequestOptions = {}): OpenSource {
  const { signal } = options;
  const guarded = (stream: Source) => stoppableItems(chunksOf(stream), signal);
  const ifStoppable = (stream: AsyncIterable<Chunk>) => (signal ? guarded(stream) : stream);
  if (source === "-")
    return { name: "standard input", file: undefined, chunks: () => ifStoppable(standardInput()) };
  if (isHttpUrl(source)) {
    const url = String(source as string | URL);
    async function* body() {
      yield* (await import("../../remote/http.js")).download(url, options);
    }
    return { name: redactUrl(url), file: undefined, chunks: body };
  }
  if (typeof source === "string" || source instanceof URL) {
    const name = typeof source === "string" ? source : fileURLToPath(source);
    const file = RegularFile.open(name);
    async function* stream() {
      yield* ifStoppable((signal && (await namedPipe(name))) ?? createReadStream(name));
    }
    return { name, file, chunks: () => file?.chunks() ?? stream() };
  }
  const chunks = guarded(source);
  closers.set(source, () => chunks.return());
  const name = "path" in source && typeof source.path === "string" ? source.path : undefined;
  return { name, file: undefined, chunks: () => chunks };
}

/** Closes a source of a caller's, whether or not the run has reached it. */
export async function closeSource(source: FileSource): Promise<void> {
  if (typeof source === "string" || source instanceof URL) return;
  await (closers.get(source) ?? chunksOf(source)[1])();
}

/**
 * A file stream waits for a pipe in a system call that nothing can interrupt, and keeps the process
 * alive. A socket does not, but only Linux tells it reliably when a named pipe has ended.
 */
async function namedPipe(path: string): Promise<AsyncIterable<Chunk> | undefined> {
  if (process.platform !== "linux" || !statSync(path).isFIFO()) return undefined;
  const { Socket } = await import("node:net");
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new Socket({ fd, readable: true, writable: false });
}

function standardInput(): AsyncIterable<Chunk> {
  return fstatSync(0).isFile()
    ? createReadStream("", { fd: 0, autoClose: false, highWaterMark: CHUNK_SIZE })
    : process.stdin;
}

/** The bytes as a string with a character for each, for patterns to search. */
export function byteString(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}
