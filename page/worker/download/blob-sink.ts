import type { Sink } from "../../../src/model/sink.js";

/** Gathers an output in blobs, which keep it off the heap. */
export class BlobSink implements Sink {
  private readonly parts: Blob[] = [];

  write(bytes: Uint8Array): void {
    if (bytes.length > 0) this.parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  }

  commit(): void {}

  abort(): void {}

  async blob(): Promise<Blob> {
    // With a type of its own, a browser would add an extension of its own to the name.
    const blob = new Blob(this.parts, { type: "application/octet-stream" });
    // A browser that has run out of room for blobs says so only when one is read.
    await blob.slice(-1).arrayBuffer();
    return blob;
  }
}
