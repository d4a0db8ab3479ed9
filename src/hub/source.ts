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

/** As much of what `fetch` gives as reading needs. */
interface FetchResponse {
  readonly ok: boolean;
  readonly status: number;
  readonly statusText: string;
  readonly bodyUsed: boolean;
  readonly body: WebStream | AsyncIterable<Chunk> | null;
}

/** Whole input, an iterable of chunks, a Node or web stream, a `Blob`, or the `Response` of a `fetch`. */
export type Source =
  | Chunk
  | Iterable<Chunk>
  | AsyncIterable<Chunk>
  | WebStream
  | { stream(): WebStream }
  | FetchResponse;

export function chunksOf(source: Source): Iterable<Chunk> | AsyncIterable<Chunk> {
  if (typeof source === "string" || ArrayBuffer.isView(source) || source instanceof ArrayBuffer) {
    return [source as Chunk];
  }
  if (typeof source === "object" && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
    if ("getReader" in source) return readWebStream(source);
    if ("stream" in source) return readWebStream(source.stream());
    if ("bodyUsed" in source) return readResponse(source);
  }
  const kinds = "a stream, a Blob, a Response, an iterable of chunks, a string or a Uint8Array";
  throw new MarcError("BAD_OPTION", `the source is ${kinds}, not ${describeSource(source)}`);
}

function describeSource(source: unknown): string {
  return source instanceof Promise ? "a promise; await it first" : describeValue(source);
}

async function* readResponse(response: FetchResponse): AsyncGenerator<Chunk> {
  const { ok, status, statusText, bodyUsed, body } = response;
  // A `Request` has a body too, and no status.
  if (ok === false) {
    if (body && "getReader" in body && !bodyUsed)
      void body
        .getReader()
        .cancel()
        .catch(() => {});
    const message = `the server answered ${`${status} ${statusText}`.trim()}, and not with records`;
    throw new MarcError("BAD_RESPONSE", message);
  }
  if (bodyUsed) throw new MarcError("BAD_OPTION", "the response's body has been read already");
  if (body) yield* chunksOf(body);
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
  const isSource =
    typeof chunk === "object" &&
    chunk &&
    ("bodyUsed" in chunk || "stream" in chunk || Symbol.asyncIterator in chunk);
  const advice = isSource ? "; readRecords takes a stream, a Blob or a Response" : "";
  const fault = `the input is a string or a Uint8Array, not ${describeSource(chunk)}`;
  throw new MarcError("BAD_OPTION", fault + advice);
}
