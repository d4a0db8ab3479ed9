/** Gathers an input's chunks into segments that probably end where a record does. */
import { ByteWriter } from "../../model/bytes.js";
import { byteString } from "../files/input.js";

export const SEGMENT_SIZE = 512 << 10;
/** A record's end is first sought in this many bytes, which is nearly always enough. */
const SHORT_LOOK = 24 << 10;
/** How many bytes a segment holds past its end, so that a decoder is sure of its last record. */
const OVERLAP = 16 << 10;

/** Bytes of the input from `start`. They may run past `end`, where the next segment starts. */
export interface Segment {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export class Segmenter {
  /** Where in the input the gathered bytes start. */
  private start: number;
  private gathered = new ByteWriter(0);
  private readonly chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  /** Set once the chunks have ended. An error is thrown only after the bytes before it. */
  private ending: { readonly error?: unknown } | undefined;

  constructor(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, start = 0) {
    this.chunks =
      Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
    this.start = start;
  }

  get endedWell(): boolean {
    return this.ending !== undefined && !("error" in this.ending);
  }

  /** Gathers at least `size` bytes, and returns false if the input ends first. */
  async gather(size = SEGMENT_SIZE + SHORT_LOOK + OVERLAP): Promise<boolean> {
    for (let chunk; this.gathered.length < size && (chunk = await this.pull());)
      this.gathered.append(chunk);
    return this.gathered.length >= size;
  }

  /** What has been gathered, or else the next chunk; or undefined at the end. */
  async next(): Promise<Segment | undefined> {
    if (this.gathered.length > 0) return this.take(this.gathered.length, new ArrayBuffer(0));
    const bytes = await this.pull();
    if (bytes) return { bytes, start: this.start, end: (this.start += bytes.length) };
    if (!this.endedWell) throw this.ending!.error;
    return undefined;
  }

  /** Where a record probably ends in what has been gathered, or undefined. */
  findCut(boundary: (text: string) => number): number | undefined {
    const bytes = this.gathered.written().subarray(0, -OVERLAP);
    for (const from of [bytes.length - SHORT_LOOK, bytes.length >> 1]) {
      const at = boundary(byteString(bytes.subarray(from)));
      if (at >= 0) return from + at;
    }
    return undefined;
  }

  /** The first `size` bytes, or all, in a buffer of their own. Gathering goes on in `spare`. */
  take(size: number | undefined, spare: ArrayBuffer): Segment {
    const bytes = this.gathered.written();
    size ??= bytes.length;
    this.gathered = new ByteWriter(spare);
    this.gathered.append(bytes.subarray(size));
    return {
      bytes: bytes.subarray(0, size + OVERLAP),
      start: this.start,
      end: (this.start += size),
    };
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async pull(): Promise<Uint8Array | undefined> {
    if (this.ending) return undefined;
    try {
      const step = await this.chunks.next();
      if (!step.done) return step.value;
      this.ending = {};
    } catch (error) {
      this.ending = { error };
    }
    return undefined;
  }
}
