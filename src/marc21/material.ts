/** What kind of thing a record describes, from leader/06 and leader/07. */
import type { MarcRecord } from "../model/record.js";

/** Language material that is not a continuing resource. */
export function isBook({ leader }: MarcRecord): boolean {
  return /^[at][acdm]/.test(leader.slice(6));
}

/** A serial, in any medium. */
export function isSerial({ leader }: MarcRecord): boolean {
  return leader[7] === "s";
}

/** Notated music or a musical recording. */
export function isMusic({ leader }: MarcRecord): boolean {
  return "cdj".includes(leader.charAt(6));
}

/** MARC 21's visual materials: film and video, graphics, kits and objects. */
export function isAudiovisual({ leader }: MarcRecord): boolean {
  return "gkor".includes(leader.charAt(6));
}

/** Not an authority, holdings, classification or community information record. */
export function isBibliographic(leader: string): boolean {
  return !"zuvxywq".includes(leader.charAt(6));
}
