/** A record as bytes, for another thread or a temporary file of the same run. It is no format. */
import { byteText, type ByteWriter } from "./bytes.js";
import { LEADER_LENGTH } from "./leader.js";
import { pack } from "./packed.js";
import { fromPacked, type MarcRecord, packedOf } from "./record.js";

// The whole size, the index's length and the stand-in flag, each in 32 bits; then the leader, the
// index and the data.
const LEADER_AT = 12;
const INDEX_AT = LEADER_AT + LEADER_LENGTH;

export function storeRecord(record: MarcRecord, out: ByteWriter): void {
  const { bytes, start, end, index, hasStandIns } = packedOf(record);
  const head = INDEX_AT + 4 * index.length;
  out.reserve(head + end - start);
  const { view, length: at } = out;
  view.setInt32(at, head + end - start, true);
  view.setInt32(at + 4, index.length, true);
  view.setInt32(at + 8, Number(hasStandIns), true);
  for (let i = 0; i < LEADER_LENGTH; i++)
    view.setUint8(at + LEADER_AT + i, record.leader.charCodeAt(i));
  for (let i = 0; i < index.length; i++) view.setInt32(at + INDEX_AT + 4 * i, index[i]!, true);
  out.length += head;
  out.append(bytes.subarray(start, end));
}

/** How many bytes the record at `at` takes. Its first four tell. */
export function storedSize(bytes: Uint8Array, at: number): number {
  return numberAt(bytes, at);
}

export function storedRecord(bytes: Uint8Array, at: number): MarcRecord {
  const index = new Array<number>(numberAt(bytes, at + 4));
  for (let i = 0; i < index.length; i++) index[i] = numberAt(bytes, at + INDEX_AT + 4 * i);
  const data = bytes.subarray(at + INDEX_AT + 4 * index.length, at + storedSize(bytes, at));
  const leader = byteText(bytes, at + LEADER_AT, at + INDEX_AT);
  return fromPacked(leader, pack(data, index, bytes[at + 8] === 1));
}

function numberAt(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}
