import type { RecordReader } from "../../src/hub/reader.js";
import { type Diagnostic, MarcError } from "../../src/model/diagnostic.js";
import type { MarcRecord } from "../../src/model/record.js";

/** Other messages are answered between two chunks. */
const CHUNK_SIZE = 512 << 10;

/** Reads the whole input once. Returns the fault that ended the reading early, if one did. */
export async function pass(
  blob: Blob,
  reader: RecordReader,
  onRecord: (record: MarcRecord) => void,
  onProgress: (progress: number) => void,
): Promise<Diagnostic | undefined> {
  try {
    for (let at = 0; at < blob.size; at += CHUNK_SIZE) {
      const chunk = new Uint8Array(await blob.slice(at, at + CHUNK_SIZE).arrayBuffer());
      for (const record of reader.read(chunk)) onRecord(record);
      onProgress((at + chunk.length) / blob.size);
    }
    for (const record of reader.finish()) onRecord(record);
  } catch (error) {
    if (!(error instanceof MarcError)) throw error;
    const { diagnostic } = error;
    const rest = reader.count > 0 ? "; nothing after this is read" : "";
    return { ...diagnostic, message: diagnostic.message + rest };
  }
}
