/** Watches an input's bytes go by, for what its records do not tell. */
import { CR, LF } from "../../../src/formats/shared/text/lines.js";
import type { Chunk } from "../../../src/hub/source.js";
import { byteText } from "../../../src/model/bytes.js";
import type { Chunks } from "../../../src/pipeline/input.js";

const HEAD_SIZE = 1024;

interface KeptChunk {
  readonly offset: number;
  /** How many characters of its first line stand in earlier chunks. */
  readonly column: number;
  readonly bytes: Uint8Array;
}

export class InputText {
  /** The first and the last bytes so far, with a character for each. */
  head = "";
  tail = "";
  private kept: KeptChunk[] = [];

  /** `neededFrom` gives the first offset whose column may yet be asked for, if any will be. */
  async *watch(chunks: Chunks, neededFrom: () => number | undefined): AsyncGenerator<Chunk> {
    let offset = 0;
    for await (const chunk of chunks) {
      const bytes = chunk as Uint8Array;
      const { length } = bytes;
      this.head += byteText(bytes, 0, Math.min(length, HEAD_SIZE - this.head.length));
      this.tail = (this.tail + byteText(bytes, Math.max(0, length - 4), length)).slice(-4);
      const from = neededFrom();
      if (from !== undefined) {
        const column = this.columnAt(offset);
        this.kept = this.kept.filter((each) => each.offset + each.bytes.length >= from);
        this.kept.push({ offset, column, bytes: bytes.slice() });
      }
      offset += length;
      yield chunk;
    }
  }

  /** How many characters of UTF-8 stand before this offset on its line. */
  columnAt(offset: number): number {
    const chunk = this.kept.findLast((each) => each.offset <= offset);
    if (!chunk) return 0;
    const before = chunk.bytes.subarray(0, offset - chunk.offset);
    const start = Math.max(before.lastIndexOf(LF), before.lastIndexOf(CR)) + 1;
    let column = start > 0 ? 0 : chunk.column;
    if (start + chunk.offset === 0 && offset >= 3 && this.hasByteOrderMark) column--;
    for (let at = start; at < before.length; at++) if ((before[at]! & 0xc0) !== 0x80) column++;
    return column;
  }

  get hasByteOrderMark(): boolean {
    return this.head.startsWith("\xef\xbb\xbf");
  }
}
