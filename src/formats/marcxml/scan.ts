/** The fast path: runs wasm/marcxml.ts on a record, and reports what it has repaired. */
import {
  BEYOND_ASCII,
  FOUND,
  LINE_COUNT,
  NONCHARACTER,
  NOT_UTF8,
  OUTPUT,
  REMARK_COUNT,
} from "../../bytes/kernel-memory.js";
import type { Scanner } from "../../bytes/scanner.js";
import * as xml from "../../bytes/xml-memory.js";
import type { Charset } from "../../charsets/index.js";
import { utf8Text } from "../../model/bytes.js";
import { pack, type Packed, tagOf } from "../../model/packed.js";
import { fromPacked, type MarcRecord } from "../../model/record.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { isStateless, toUtf8 } from "../recode.js";
import { MISSING_INDICATOR } from "../repair.js";
import { LDR, toRecord } from "./leader.js";
import type { Vocabulary } from "./names.js";
import { parseRecord } from "./parse.js";
import { report } from "./remarks.js";

export class XmlScanner {
  private readonly scanner: Scanner;
  private readonly vocabulary: Vocabulary;
  private readonly context: ReadContext;
  /** The latest charset in which ASCII was found to be itself. */
  private stateless: Charset | undefined;

  constructor(scanner: Scanner, vocabulary: Vocabulary, context: ReadContext) {
    this.scanner = scanner;
    this.vocabulary = vocabulary;
    this.context = context;
  }

  /** As `RecordRules.scan`. */
  scan(input: Window, isProven: boolean): Found | "wait" | undefined {
    const { scanner, context } = this;
    const { bytes, start } = input;
    const shift = scanner.load(input);
    const last = this.run(start + shift, scanner.limit, isProven);
    if (last < 0) {
      const seesAll = scanner.limit - shift === bytes.length;
      return last === xml.RAN_OUT && seesAll && !input.final ? "wait" : undefined;
    }
    const end = last - shift;
    const found = scanner.result(FOUND);
    const lines = scanner.result(LINE_COUNT);
    if (!this.isUtf8(found)) {
      // This scan has only found the record's end. Its references would stand as UTF-8 amid another charset.
      const record = () =>
        this.read(toUtf8(bytes.subarray(start, end), context, !(found & NOT_UTF8)));
      return { end, lines, record };
    }
    if (found & NONCHARACTER) return undefined;
    const packed = this.packed();
    const isSound = (found & (xml.SOUND_LEADER | xml.ODD_NAMES)) === xml.SOUND_LEADER;
    if (isSound && scanner.result(REMARK_COUNT) === 0 && !packed.index.includes(LDR))
      return { end, lines, record: fromPacked(scanner.leader(), packed) };
    return { end, lines, record: () => this.repaired(packed, bytes.subarray(start, end)) };
  }

  /** Reads a record that has been framed and turned into UTF-8. */
  read(bytes: Uint8Array): MarcRecord {
    const { scanner } = this;
    const end = scanner.loadAside(bytes);
    if (end < 0 || this.run(OUTPUT, end, true) !== end || scanner.result(FOUND) & NONCHARACTER)
      return parseRecord(bytes, this.vocabulary, this.context);
    return this.repaired(this.packed(), bytes);
  }

  private run(start: number, limit: number, isProven: boolean): number {
    const { numbers, scanMarcXml } = this.scanner.kernels;
    numbers[xml.LIMIT >> 2] = limit;
    numbers[xml.MODE >> 2] = this.vocabulary.mode | (isProven ? 0 : xml.UNPROVEN);
    return scanMarcXml(start);
  }

  private isUtf8(found: number): boolean {
    const { expectsUtf8, usual } = this.context.charsets;
    if (expectsUtf8) return !(found & NOT_UTF8);
    if (usual !== this.stateless && isStateless(usual)) this.stateless = usual;
    return usual === this.stateless && !(found & BEYOND_ASCII);
  }

  private packed(): Packed {
    const { scanner } = this;
    const data = scanner.data();
    // The kernel also flags one in a comment.
    const hasStandIns =
      (scanner.result(FOUND) & xml.STAND_INS) !== 0 &&
      [0xfd, 0xfe, 0xff].some((byte) => data.includes(byte));
    return pack(data, scanner.index(false)!, hasStandIns);
  }

  private repaired(packed: Packed, source: Uint8Array): MarcRecord {
    const { scanner, context } = this;
    const found = scanner.result(FOUND);
    const leaders = found & xml.SOUND_LEADER ? [scanner.leader()] : [];
    let lacking: string | undefined;
    try {
      scanner.eachRemark((kind, field, start, end) => {
        if (kind === xml.DEEP) return context.checkDepth(start);
        const tag = kind & xml.NO_FIELD ? undefined : tagOf(packed.index[2 * field]!);
        if (kind === xml.ODD_INDICATOR && start === end) {
          // HOT: some exporters leave out every blank indicator.
          if (tag !== lacking) context.warn("BAD_INDICATOR", MISSING_INDICATOR, (lacking = tag));
          return;
        }
        const text = utf8Text(scanner.kernels.bytes, start, end);
        if (kind === xml.LEADER_TEXT + xml.NO_FIELD) leaders.push(text);
        else report(kind & ~xml.NO_FIELD, text, context, tag);
      });
      return toRecord(
        { leaders, packed, mayHaveOddNames: (found & xml.ODD_NAMES) !== 0, source },
        context,
      );
    } catch {
      // The plain path meets the same error, and names the record in it.
      return parseRecord(source, this.vocabulary, context);
    }
  }
}
