/** Files and streams as chunks of bytes, with gzip unpacked. */
import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Chunk } from "../hub/reader.js";
import { chunksOf, type Source } from "../hub/source.js";
import { MarcError } from "../model/diagnostic.js";

/** A path, `"-"` for standard input, a file URL, or anything else that `readRecords` takes. */
export type FileSource = string | URL | Exclude<Source, string>;

/** Small enough to stay in the processor's cache, and large enough that a system call hardly counts. */
const CHUNK_SIZE = 256 << 10;

/** A regular file, which can be read at any offset. */
export class RegularFile {
  readonly path: string;
  readonly size: number;
  private readonly fd: number;
  private readonly buffer = new Uint8Array(CHUNK_SIZE);

  private constructor(path: string, fd: number, size: number) {
    this.path = path;
    this.fd = fd;
    this.size = size;
  }

  /** Undefined for a pipe or a device, which is left unopened. */
  static open(path: string): RegularFile | undefined {
    const stats = statSync(path);
    if (stats.isDirectory())
      throw Object.assign(new Error(`EISDIR: is a directory, open '${path}'`), {
        code: "EISDIR",
        syscall: "open",
        path,
      });
    // The files of /proc claim to be empty.
    if (!stats.isFile() || stats.size === 0) return undefined;
    return new RegularFile(path, openSync(path, "r"), stats.size);
  }

  /** Up to `length` bytes from `offset`, valid until the next call. */
  read(offset: number, length = CHUNK_SIZE): Uint8Array {
    return this.buffer.subarray(
      0,
      readSync(this.fd, this.buffer, 0, Math.min(length, CHUNK_SIZE), offset),
    );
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

export interface OpenInput {
  readonly name: string | undefined;
  readonly file: RegularFile | undefined;
  /** The bytes as stored. */
  chunks(): Iterable<Chunk> | AsyncIterable<Chunk>;
}

export function openInput(source: FileSource): OpenInput {
  if (source === "-") return { name: "standard input", file: undefined, chunks: standardInput };
  if (typeof source === "string" || source instanceof URL) {
    const name = typeof source === "string" ? source : fileURLToPath(source);
    const file = RegularFile.open(name);
    return { name, file, chunks: () => file?.chunks() ?? createReadStream(name) };
  }
  const chunks = chunksOf(source);
  const name = "path" in source && typeof source.path === "string" ? source.path : undefined;
  return { name, file: undefined, chunks: () => chunks };
}

function standardInput(): AsyncIterable<Chunk> {
  return fstatSync(0).isFile()
    ? createReadStream("", { fd: 0, autoClose: false, highWaterMark: CHUNK_SIZE })
    : process.stdin;
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** The chunks as they are, or unpacked if they open as gzip does. */
export async function* unpacked(
  source: Iterable<Chunk> | AsyncIterable<Chunk>,
): AsyncGenerator<Chunk> {
  const chunks = (async function* () {
    yield* source;
  })();
  try {
    let head: Chunk = "";
    for (let step; head.length < 2 && !(step = await chunks.next()).done;) {
      const chunk: Chunk = step.value;
      if (head.length === 0)
        head = chunk instanceof Uint8Array && chunk.length < 2 ? Uint8Array.from(chunk) : chunk;
      else head = Buffer.concat([Buffer.from(head), Buffer.from(chunk)]);
      if (!(head instanceof Uint8Array)) break;
    }
    if (head instanceof Uint8Array && isGzip(head)) yield* gunzip(head, chunks);
    else {
      yield head;
      yield* chunks;
    }
  } finally {
    await chunks.return();
  }
}

async function* gunzip(head: Uint8Array, rest: AsyncIterable<Chunk>): AsyncGenerator<Uint8Array> {
  const [{ createGunzip }, { Readable }] = await Promise.all([
    import("node:zlib"),
    import("node:stream"),
  ]);
  let size = 0;
  /** Where the last byte that is not zero padding ends. */
  let dataEnd = 0;
  const keep = (chunk: Chunk): Buffer => {
    // A copy, since a file's buffer is read into again.
    const copy = Buffer.from(chunk);
    const last = copy.findLastIndex((byte) => byte !== 0);
    if (last >= 0) dataEnd = size + last + 1;
    size += copy.length;
    return copy;
  };
  const packed = Readable.from(
    (async function* () {
      yield keep(head);
      for await (const chunk of rest) yield keep(chunk);
    })(),
    { objectMode: false },
  );
  const stream = createGunzip({ chunkSize: 64 << 10 });
  packed.on("error", (error) => stream.destroy(error)).pipe(stream);
  try {
    yield* stream;
  } catch (error) {
    if (!(error instanceof Error && "code" in error && String(error.code).startsWith("Z_")))
      throw error;
    // A stream that fails holds back what it had already unpacked.
    for (let chunk; (chunk = stream.read() as Buffer | null);) yield chunk;
    const fault = error.code === "Z_BUF_ERROR" ? "is cut off" : `is damaged (${error.message})`;
    throw new MarcError("BAD_GZIP", `the gzip data ${fault}`);
  } finally {
    packed.destroy();
  }
  // zlib passes over whatever follows the last member in silence.
  if (dataEnd > stream.bytesWritten)
    throw new MarcError(
      "BAD_GZIP",
      `other data follows the gzip data, from byte ${stream.bytesWritten} of the file`,
    );
}
