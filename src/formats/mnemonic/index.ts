import { utf8Text } from "../../model/bytes.js";
import type { DecodeContext, Decoder, Format } from "../format.js";
import { frameLines, isBlankLine, skipToContent } from "../shared/lines.js";
import { decodeRecord } from "./decode.js";
import { mnemonicEncoder } from "./encode.js";
import { MnemonicScanner } from "./scan.js";

const LEADER_LINE = /^[\ufeff\x1a]?=(LDR|000)[ \t](?! ?\{(control|data)\})/;

function mnemonicDecoder(context: DecodeContext): Decoder {
  const scanner = new MnemonicScanner(context);
  return {
    find(input) {
      if (!skipToContent(input, "#")) return undefined;
      const { bytes } = input;
      const endsRecord = (start: number, end: number) =>
        isBlankLine(bytes, start, end) ||
        LEADER_LINE.test(utf8Text(bytes, start, Math.min(end, start + 20)));
      return scanner.scan(input) ?? frameLines(input, endsRecord);
    },
    decode: (bytes) => decodeRecord(bytes, context),
    state: () => "",
  };
}

export const mnemonic = {
  name: "mnemonic",
  aliases: ["mrk"],
  extensions: [".mrk", ".mrk8"],
  mediaType: "text/plain",
  description: "MARCMaker and MarcEdit text",
  lossless: true,
  detect: (head: string, complete: boolean): boolean =>
    /^(?:\s|#[^\r\n]*[\r\n])*=(?:LDR|\d{3}|FMT)[ \t]/.test(head) ||
    (complete && /^=LDR {2}\S/m.test(head)),
  decoder: mnemonicDecoder,
  encoder: mnemonicEncoder,
  boundary(window: string): number {
    const match = /[^\r\n]\r?\n(?=(?:\r?\n)+=LDR {2}\d)/.exec(window);
    return match ? match.index + match[0].length : -1;
  },
} as const satisfies Format;
