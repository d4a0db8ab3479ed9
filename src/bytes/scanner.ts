/**
 * The decoders' fast paths: a kernel goes from input bytes straight to a packed record.
 *
 * Where it makes a repair it leaves a remark, which its caller puts into words. At what it does not
 * recognise, the end of the input included, it gives up and leaves the record to the plain path.
 */
import { CONTROL, pack, TAG_MASK } from "../model/packed.js";
import { fromPacked, type MarcRecord } from "../model/record.js";
import {
  BEYOND_ASCII,
  DATA_END,
  DATA_START,
  FIELD_COUNT,
  FOUND,
  INDEX,
  LEADER,
  LINE_COUNT,
  NOT_UTF8,
  OUTPUT,
  REMARK_COUNT,
  REMARKS,
  WINDOW,
  WINDOW_SIZE,
} from "./kernel-memory.js";
import { type Kernels, kernelsFor } from "./kernels.js";

/** As much of a decoder's context as a scan needs. */
interface ScanContext {
  readonly fast: boolean;
  readonly charsets: { readonly expectsUtf8: boolean };
  isControlKey(key: number): boolean;
}

/** As much of a decoder's window as a scan needs. */
interface Unread {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly revision: number;
}

interface Scanned {
  readonly end: number;
  readonly record: MarcRecord;
  readonly lines: number;
}

/** Zeros stop every loop of a kernel, and none looks further ahead than this. */
const ZEROS_AFTER = 128;

/** Which bytes of which input the kernels' window holds. */
const window = { revision: -1, start: 0, end: 0 };

export class Scanner {
  readonly kernels: Kernels;
  private readonly context: ScanContext;

  constructor(kernels: Kernels, context: ScanContext) {
    this.kernels = kernels;
    this.context = context;
  }

  /** Brings the input from `input.start` into the window, and returns what to add to a position for its address. */
  load({ bytes, start, revision }: Unread): number {
    const isShort = window.end < bytes.length && window.end - start < WINDOW_SIZE / 2;
    if (window.revision !== revision || start < window.start || isShort) {
      const part = bytes.subarray(start, start + WINDOW_SIZE);
      this.kernels.bytes.set(part, WINDOW);
      this.kernels.bytes.fill(0, WINDOW + part.length, WINDOW + part.length + ZEROS_AFTER);
      Object.assign(window, { revision, start, end: start + part.length });
    }
    return WINDOW - window.start;
  }

  /**
   * Brings one record to the address `OUTPUT`, for a second scan that leaves the window as it is.
   * Returns the address at which it ends, or -1 if it is too large.
   */
  loadAside(bytes: Uint8Array): number {
    if (bytes.length > WINDOW_SIZE) return -1;
    const end = OUTPUT + bytes.length;
    this.kernels.bytes.set(bytes, OUTPUT);
    this.kernels.bytes.fill(0, end, end + ZEROS_AFTER);
    return end;
  }

  /** The address at which the window's input ends. */
  get limit(): number {
    return WINDOW + window.end - window.start;
  }

  /** One of the latest scan's results. */
  result(address: number): number {
    return this.kernels.numbers[address >> 2]!;
  }

  /** Visits the latest scan's remarks. They last until the next scan, so a frame's `record` function may do this. */
  eachRemark(visit: (kind: number, field: number, start: number, end: number) => void): void {
    const { numbers } = this.kernels;
    for (let at = REMARKS >> 2, left = this.result(REMARK_COUNT); left > 0; at += 4, left--)
      visit(numbers[at]!, numbers[at + 1]!, numbers[at + 2]!, numbers[at + 3]!);
  }

  data(): Uint8Array {
    return this.kernels.bytes.subarray(this.result(DATA_START), this.result(DATA_END));
  }

  leader(): string {
    const b = this.kernels.bytes;
    const at = LEADER;
    // One call makes a flat string; a loop or a spread is several times slower.
    // prettier-ignore
    return String.fromCharCode(
      b[at]!, b[at + 1]!, b[at + 2]!, b[at + 3]!, b[at + 4]!, b[at + 5]!, b[at + 6]!, b[at + 7]!,
      b[at + 8]!, b[at + 9]!, b[at + 10]!, b[at + 11]!, b[at + 12]!, b[at + 13]!, b[at + 14]!, b[at + 15]!,
      b[at + 16]!, b[at + 17]!, b[at + 18]!, b[at + 19]!, b[at + 20]!, b[at + 21]!, b[at + 22]!, b[at + 23]!,
    );
  }

  /** With `byTags`, for formats that do not mark a field's kind: undefined if a field's shape contradicts its tag. */
  index(byTags: boolean): number[] | undefined {
    const { numbers } = this.kernels;
    const index = new Array<number>(2 * this.result(FIELD_COUNT));
    for (let entry = 0; entry < index.length; entry += 2) {
      const key = numbers[(INDEX >> 2) + entry]!;
      if (byTags && this.context.isControlKey(key & TAG_MASK) !== key >= CONTROL) return undefined;
      index[entry] = key;
      index[entry + 1] = numbers[(INDEX >> 2) + entry + 1]!;
    }
    return index;
  }

  /** The frame of a text record that a kernel has read up to the position `end`, unless its data holds any of `refused`. */
  frame(end: number, refused: number, byTags = false, linesBefore = 0): Scanned | undefined {
    const doubtful = this.context.charsets.expectsUtf8 ? NOT_UTF8 : BEYOND_ASCII;
    const index = this.result(FOUND) & (refused | doubtful) ? undefined : this.index(byTags);
    if (!index) return undefined;
    const record = fromPacked(this.leader(), pack(this.data(), index, false));
    return { end, record, lines: linesBefore + this.result(LINE_COUNT) };
  }
}

export function scannerFor(context: ScanContext): Scanner | undefined {
  const kernels = kernelsFor(context);
  return kernels && new Scanner(kernels, context);
}
