import { MarcError } from "../model/diagnostic.js";
import { describeValue } from "../model/field.js";

export type Chunk = Uint8Array | string;

/** As much of a web `ReadableStream` as reading needs. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Whole input, an iterable of chunks, a Node or web stream, or a `Blob`. */
export type Source =
  Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | WebStream | { stream(): WebStream };

export function chunksOf(source: Source): Iterable<Chunk> | AsyncIterable<Chunk> {
  if (typeof source === "string" || ArrayBuffer.isView(source) || source instanceof ArrayBuffer) {
    return [source as Chunk];
  }
  if (typeof source === "object" && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
    if ("getReader" in source) return readWebStream(source);
    if ("stream" in source) return readWebStream(source.stream());
  }
  const kinds = "a stream, a Blob, an iterable of chunks, a string or a Uint8Array";
  throw new MarcError("BAD_OPTION", `the source is ${kinds}, not ${describeValue(source)}`);
}

// Not every browser's streams are async iterable.
async function* readWebStream(stream: WebStream): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let step; !(step = await reader.read()).done;) yield step.value!;
  } finally {
    // A stream that failed has already thrown its error from `read`.
    await reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

export function toBytes(chunk: unknown): Uint8Array {
  // `isView` also knows the arrays of another realm, such as a test runner's sandbox.
  if (ArrayBuffer.isView(chunk))
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  throw new MarcError(
    "BAD_OPTION",
    `the input is a string or a Uint8Array, not ${describeValue(chunk)}`,
  );
}
