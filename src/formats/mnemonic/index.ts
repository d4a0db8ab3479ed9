import { utf8Text } from "../../model/bytes.js";
import type { DecodeContext, Decoder, Format, Frame, Input } from "../format.js";
import { REFERENCE } from "../shared/kernel-memory.js";
import { frameLines, isBlankLine, skipToContent } from "../shared/lines.js";
import { type Scanner, scannerFor } from "../shared/scanner.js";
import { decodeRecord } from "./decode.js";
import { mnemonicEncoder } from "./encode.js";

const LEADER_LINE = /^\x1a?\s*=(LDR|000)[ \t\xa0](?! ?\{(control|data)\})/;

function mnemonicDecoder(context: DecodeContext): Decoder {
  const scanner = scannerFor(context);
  return {
    find(input) {
      if (!skipToContent(input, "#")) return undefined;
      const { bytes } = input;
      const endsRecord = (start: number, end: number) =>
        isBlankLine(bytes, start, end) ||
        LEADER_LINE.test(utf8Text(bytes, start, Math.min(end, start + 48)));
      return (scanner && scan(scanner, input)) ?? frameLines(input, endsRecord);
    },
    decode: (bytes) => decodeRecord(bytes, context),
    state: () => "",
  };
}

function scan(scanner: Scanner, input: Input): Frame | undefined {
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
  boundary(window: string): number {
    const match = /[^\r\n]\r?\n(?=(?:\r?\n)+=LDR {2}\d)/.exec(window);
    return match ? match.index + match[0].length : -1;
  },
} as const satisfies Format;
