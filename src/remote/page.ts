/** One answer's records, as bytes for a format's reader. */
import { CR, LF } from "../formats/shared/text/lines.js";
import { byteText, ByteWriter } from "../model/bytes.js";
import type { Part, RecordPart } from "./splitter.js";

/** One answer with records. It has to be read before the next is asked for. */
export interface Page {
  /** Its URL, for messages. */
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Whether MARC was asked for. Otherwise the user has named a format, which may be MODS or Dublin Core. */
  readonly isMarc: boolean;
}

/** Pages, and how far they have come. */
export interface PageSource {
  pages(): AsyncGenerator<Page, void>;
  /** The records that have come, and how many there are if the server says so. */
  readonly progress: { readonly count: number; readonly total: number | undefined };
}

/** For a record that is not to be read: a function that reports it, when its turn has come. */
export type RecordCheck = (record: RecordPart) => (() => unknown) | undefined;

const BLANK = 0x20;

/**
 * A page's bytes for a reader. The envelope, and each record that `check` takes out, become blanks,
 * so that a diagnostic's line and offset are still those of the server's answer.
 */
export async function* chunksOfPage(
  groups: AsyncIterable<Part[]>,
  check: RecordCheck,
): AsyncGenerator<Uint8Array> {
  const out = new ByteWriter();
  for await (const parts of groups) {
    for (const part of parts) {
      const report = part.kind === "record" ? check(part) : undefined;
      if (report) {
        yield out.written();
        out.length = 0;
        await report();
      }
      if (part.kind === "other" || report) blank(part.bytes);
      else if (part.kind === "record") blankAbout(part);
      out.append(part.bytes);
    }
    yield out.written();
    out.length = 0;
  }
}

function blank(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++)
    if (bytes[at] !== LF && bytes[at] !== CR) bytes[at] = BLANK;
}

/** OAI-PMH's `about` describes a record, and may quote another. */
function blankAbout({ bytes, dataEnd }: RecordPart): void {
  if (bytes.length - dataEnd < "</metadata><about></about></record>".length) return;
  const found = /<((?:[\w.-]+:)?about)[\s>][^]*<\/\1\s*>/.exec(
    byteText(bytes, dataEnd, bytes.length),
  );
  if (found) blank(bytes.subarray(dataEnd + found.index, dataEnd + found.index + found[0].length));
}
