/** A look at the start of a stream that leaves the stream whole. */
import type { Signal } from "../formats/options.js";
import { type Chunk, toBytes } from "../hub/source.js";
import { ByteWriter } from "../model/bytes.js";
import type { Chunks } from "./input.js";

export interface Peeked {
  /** Empty for a stream of strings, which is text and nothing else. */
  readonly head: Uint8Array;
  /** All of it, from the start. */
  readonly chunks: AsyncGenerator<Chunk, void>;
}

/** Reads until `isEnough` holds. A read error is thrown later, when `chunks` gets that far. */
export async function peek(
  source: Chunks,
  isEnough: (head: Uint8Array) => boolean,
  signal?: Signal,
): Promise<Peeked> {
  const rest = (async function* () {
    for await (const chunk of source) {
      signal?.throwIfAborted();
      yield chunk;
    }
  })();
  const taken = new ByteWriter(0);
  let text = "";
  let failure: { readonly error: unknown } | undefined;
  try {
    for (let step; !text && !isEnough(taken.written()) && !(step = await rest.next()).done;) {
      if (typeof step.value === "string") text = step.value;
      else taken.append(toBytes(step.value));
    }
  } catch (error) {
    failure = { error };
  }
  const head = taken.written();
  async function* all(): AsyncGenerator<Chunk, void> {
    try {
      if (head.length > 0) yield head;
      if (text) yield text;
      if (failure) throw failure.error;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { head, chunks: all() };
}
