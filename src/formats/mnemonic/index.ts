import type { Codec, CodecDecoder, Found, ReadContext, Window } from "../codec.js";
import { REFERENCE } from "../../bytes/kernel-memory.js";
import { skipToContent } from "../text/lines.js";
import { type Scanner, scannerFor } from "../../bytes/scanner.js";
import { decodeRecord } from "./decode.js";
import { mnemonicEncoder } from "./encode.js";
import { frameRecord } from "./frame.js";

function mnemonicDecoder(context: ReadContext): CodecDecoder {
  const scanner = scannerFor(context);
  return {
    find(input) {
      if (!skipToContent(input, "#")) return undefined;
      return (scanner && scan(scanner, input)) ?? frameRecord(input, context);
    },
    decode: (bytes) => decodeRecord(bytes, context),
  };
}

function scan(scanner: Scanner, input: Window): Found | undefined {
  const shift = scanner.load(input);
  const last = scanner.kernels.scanMnemonic(
    input.start + shift,
    input.final ? input.bytes.length + shift : -1,
  );
  return last < 0 ? undefined : scanner.frame(last - shift, REFERENCE, true);
}

export const mnemonic = {
  name: "mnemonic",
  aliases: ["mrk"],
  extensions: [".mrk", ".mrk8"],
  mediaType: "text/plain",
  description: "MARCMaker and MarcEdit text",
  lossless: true,
  detect: (head: string, complete: boolean): boolean =>
    /^(?:\s|#[^\r\n]*[\r\n])*=(?:LDR|\d{3}|FMT)[ \t\xa0]/.test(head) ||
    (complete && /^=LDR {2}\S/m.test(head)),
  decoder: mnemonicDecoder,
  encoder: mnemonicEncoder,
  writesAlike: true,
  boundary(window: string): number {
    const match = /[^\r\n]\r?\n(?=(?:\r?\n)+=LDR {2}\d)/.exec(window);
    return match ? match.index + match[0].length : -1;
  },
} as const satisfies Codec;
