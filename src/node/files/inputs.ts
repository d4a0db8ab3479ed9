/** Turns the sources of a run into the inputs that are read one after another. */
import type { FrameSettings } from "../../hub/settings.js";
import type { Chunk } from "../../hub/source.js";
import { shardOf } from "./cuts.js";
import { type FileSource, isGzip, openSource, unpacked } from "./input.js";

/** Records in one format, from their first byte to their last. It is read before the next is asked for. */
export interface Input {
  readonly name: string | undefined;
  /** Unpacked. Each is valid until the next is asked for. */
  readonly chunks: AsyncIterable<Chunk> | Iterable<Chunk>;
  /** Whether the chunks are bytes for certain, which a caller's stream may not be. */
  readonly isBytes: boolean;
  /** How many bytes the chunks hold, if that is known. */
  readonly size?: number;
  /** For a shard: the offset of the first chunk, and the format that the file's start showed. */
  readonly start?: number;
  readonly format?: string;
}

// eslint-disable-next-line @typescript-eslint/require-await
export async function* openInputs(
  sources: readonly FileSource[],
  shard: string | undefined,
  { table, format }: Pick<FrameSettings, "table" | "format">,
): AsyncGenerator<Input, void> {
  for (const source of sources) {
    const open = openSource(source);
    const { file, name } = open;
    const isBytes = typeof source === "string" || source instanceof URL;
    try {
      const part = shard === undefined ? undefined : shardOf(open, shard, table, format);
      if (file && part) {
        const { start, end, format } = part;
        yield { name, isBytes, chunks: file.chunks(start, end), size: end - start, start, format };
      } else if (file && !isGzip(file.read(0, 2)))
        yield { name, isBytes, chunks: file.chunks(), size: file.size };
      else yield { name, isBytes, chunks: unpacked(open.chunks()) };
    } finally {
      file?.close();
    }
  }
}
