/** Aleph sequential: `000000007 24510 L $$aOwls$$cKim`, with the record's number on every line. */
import type { Codec } from "../codec.js";
import { alephDecoder } from "./decode.js";
import { alephEncoder } from "./encode.js";
import { boundary } from "./frame.js";

export const alephSequential = {
  name: "aleph-sequential",
  aliases: ["aleph"],
  extensions: [".seq", ".aleph", ".alephseq"],
  mediaType: "text/plain",
  description: "The export and load format of Ex Libris Aleph",
  lossless: false,
  detect: (head: string, complete: boolean): boolean =>
    /^\s*\d{9} \w{3}.. [A-Z] /.test(head) || (complete && /^\d{9} LDR {3}L /m.test(head)),
  decoder: alephDecoder,
  encoder: alephEncoder,
  boundary,
} as const satisfies Codec;
