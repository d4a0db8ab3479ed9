/** Turns text in a code page into UTF-8. The kernel learns each character when it first meets it. */
import { utf8Text } from "../model/bytes.js";
import { recordArea } from "./area.js";
import { recode } from "./binaries.generated.js";
import type { KernelContext } from "./context.js";
import { bytes, loadKernel, numberAt, output } from "./runtime.js";
import {
  BYTE_POINTS,
  BYTE_POINTS_SIZE,
  OUTPUT,
  OUTPUT_END,
  PAIR_POINTS,
  PAIR_POINTS_SIZE,
  WINDOW_SIZE,
} from "./shared/memory.js";

/** A charset in which ASCII is always itself, and a character means the same wherever it stands. */
export interface CodePage {
  readonly name: string;
  /** The character at `at`: how many bytes it has there, and its UTF-8. Undefined for bytes that are none. */
  characterAt(source: Uint8Array, at: number): { width: number; utf8: Uint8Array } | undefined;
}

interface RecodeKernel {
  readonly recode: (start: number, end: number, target: number) => number;
  readonly fromUtf16: (start: number, end: number, target: number, isBigEndian: boolean) => number;
}

export function recodeKernel(context: KernelContext): RecodeKernel | undefined {
  return loadKernel("recode", recode, context);
}

/** The name of the code page that the kernel's tables are of. */
let currentName: string | undefined;

/** The text as UTF-8; or undefined for the plain path, as for bytes that are no character. */
export function recodeToUtf8(
  source: Uint8Array,
  codePage: CodePage,
  context: KernelContext,
): Uint8Array | undefined {
  const kernel = recodeKernel(context);
  if (!kernel || source.length > WINDOW_SIZE) return undefined;
  if (currentName !== codePage.name) {
    currentName = codePage.name;
    bytes.fill(0, BYTE_POINTS, BYTE_POINTS + BYTE_POINTS_SIZE);
    bytes.fill(0, PAIR_POINTS, PAIR_POINTS + PAIR_POINTS_SIZE);
  }
  recordArea.load(source);
  const start = recordArea.inputAddress;
  for (let at = 0, to = OUTPUT; ;) {
    at = kernel.recode(start + at, start + source.length, to) - start;
    if (at === source.length) return output().slice();
    const character = codePage.characterAt(source, at);
    if (!character) return undefined;
    learn(source.subarray(at, at + character.width), utf8Text(character.utf8));
    bytes.set(character.utf8, numberAt(OUTPUT_END));
    to = numberAt(OUTPUT_END) + character.utf8.length;
    at += character.width;
  }
}

/** The tables hold 16-bit characters of one or two bytes. The kernel asks again for any other. */
function learn([first, second, third]: Uint8Array, text: string): void {
  if (text.length > 1 || third !== undefined) return;
  const row = first! & 0x7f;
  const at = second === undefined ? BYTE_POINTS + 2 * row : PAIR_POINTS + 2 * (256 * row + second);
  bytes.set([text.charCodeAt(0) & 0xff, text.charCodeAt(0) >> 8], at);
}
