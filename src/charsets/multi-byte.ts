import { SUBFIELD_DELIMITER } from "../model/packed.js";
import type { Charset } from "./charset.js";

/** An East Asian charset, read by TextDecoder. None of them uses 1F inside a character. */
export function multiByteCharset(name: string): Charset {
  const decoder = new TextDecoder(name);
  return {
    name,
    decode(bytes, start, end, out) {
      let lostAt = -1;
      for (let at = start; at < end;) {
        if (bytes[at] === SUBFIELD_DELIMITER) {
          out.byte(bytes[at++]!);
          continue;
        }
        let stop = at;
        while (stop < end && bytes[stop] !== SUBFIELD_DELIMITER) stop++;
        const text = decoder.decode(bytes.subarray(at, stop));
        if (lostAt < 0 && text.includes("\ufffd")) lostAt = firstLoss(name, bytes, at, stop);
        out.value(text);
        at = stop;
      }
      return lostAt;
    },
  };
}

/** TextDecoder does not say where it failed, so it is fed a byte at a time. */
function firstLoss(name: string, bytes: Uint8Array, start: number, end: number): number {
  const decoder = new TextDecoder(name, { fatal: true });
  let character = start;
  try {
    for (let at = start; at < end; at++) {
      if (decoder.decode(bytes.subarray(at, at + 1), { stream: at + 1 < end })) character = at + 1;
    }
  } catch {
    return character;
  }
  // GB 18030 has a code for U+FFFD itself.
  return -1;
}
