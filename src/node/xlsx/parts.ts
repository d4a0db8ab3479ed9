/** The parts of a workbook, which are the members of its zip archive. */
import { statSync } from "node:fs";
import { MarcError, quote } from "../../model/diagnostic.js";
import { errorWithRemedy, limitError, remedy } from "../../model/remedy.js";
import type { ZipEntry } from "../../pipeline/archives/zip.js";
import { isForeignError } from "../../pipeline/errors.js";
import { readToEnd } from "../../hub/items.js";
import { zipEntries } from "../files/zip.js";

/**
 * Beyond `maxRecordSize`, the whole may unpack to this many times the file's size, and a part that
 * is kept in memory to this many. Workbooks unpack to 5 to 20 times, and deflate allows 1,032.
 */
const [MOST_FOR_ALL, MOST_IN_MEMORY] = [500, 100];

export interface PartsOptions {
  /** The file's name, for messages. */
  readonly file: string;
  readonly maxRecordSize: number;
}

export class Parts {
  private readonly entries = new Map<string, ZipEntry>();

  private readonly fileSize: number;

  private constructor(
    path: string,
    readonly options: PartsOptions,
  ) {
    this.fileSize = statSync(path).size;
  }

  /** Checks every size and checksum, so that no row comes from a damaged archive. */
  static async open(path: string, options: PartsOptions): Promise<Parts> {
    const parts = new Parts(path, options);
    try {
      let size = 0;
      for await (const entry of zipEntries(path, options.file)) {
        parts.checkSize("the workbook", (size += entry.size), MOST_FOR_ALL);
        await readToEnd(entry.chunks());
        parts.add(entry);
      }
      return parts;
    } catch (error) {
      throw parts.explained(error);
    }
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  /** Refuses what is too large to be kept in memory. A part is judged by its stated size. */
  checkFitsInMemory(name: string, size = this.entries.get(keyOf(name))?.size ?? 0): void {
    this.checkSize(quote(name), size, MOST_IN_MEMORY);
  }

  /** A part's text, in pieces. It is UTF-8, or UTF-16 with a byte-order mark. */
  async *text(name: string): AsyncGenerator<string, void> {
    const entry = this.entries.get(keyOf(name));
    if (!entry) throw this.damaged(`it lacks ${quote(name)}`);
    try {
      let decoder: InstanceType<typeof TextDecoder> | undefined;
      for await (const chunk of entry.chunks()) {
        const charset = chunk[0] === 0xff ? "utf-16le" : chunk[0] === 0xfe ? "utf-16be" : "utf-8";
        decoder ??= new TextDecoder(charset, { fatal: true });
        yield decoder.decode(chunk, { stream: true });
      }
    } catch (error) {
      throw this.explained(error);
    }
  }

  damaged(fault: string): MarcError {
    const problem = `this is no xlsx workbook, or it is damaged (${fault})`;
    const way = remedy("save it again as xlsx or CSV");
    return errorWithRemedy("BAD_SHEET", problem, way, { file: this.options.file });
  }

  tooLarge(code: "BAD_SHEET" | "RECORD_TOO_LARGE", problem: string): MarcError {
    return limitError(code, problem, "maxRecordSize", { file: this.options.file });
  }

  private add(entry: ZipEntry): void {
    if (this.has(entry.name)) throw this.damaged(`it has ${quote(entry.name)} twice`);
    this.entries.set(keyOf(entry.name), entry);
  }

  /** A stated size can be trusted, since a member that outgrows it is an error. */
  private checkSize(what: string, size: number, ratio: number): void {
    const most = Math.max(this.options.maxRecordSize, ratio * this.fileSize);
    if (size > most) throw this.tooLarge("BAD_SHEET", `${what} unpacks to more than ${most} bytes`);
  }

  private explained(error: unknown): unknown {
    if (error instanceof MarcError && error.code === "BAD_ARCHIVE")
      return new MarcError("BAD_SHEET", error.diagnostic.message, { file: this.options.file });
    return isForeignError(error) ? this.damaged(error.message.replace(/\. .*|\.$/s, "")) : error;
  }
}

/** Names of parts are equal whatever their case, and a link may spell a blank as `%20`. */
function keyOf(name: string): string {
  return name.replace(/^\//, "").replaceAll("%20", " ").toLowerCase();
}
