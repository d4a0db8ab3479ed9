/** What kind of thing a record describes, from leader/06 and leader/07. */
import type { ControlField } from "../model/field.js";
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

// The names are those under which Avram schemas for MARC 21 list the positions of 006 to 008.
const FORMS = {
  Books: "at",
  "Computer Files": "m",
  "Continuing Resources": "s",
  Maps: "ef",
  "Mixed Materials": "p",
  Music: "cdij",
  "Visual Materials": "gkor",
};
const CATEGORIES = {
  Map: "a",
  "Electronic resource": "c",
  Globe: "d",
  "Tactile material": "f",
  "Projected graphic": "g",
  Microform: "h",
  "Nonprojected graphic": "k",
  "Motion picture": "m",
  Kit: "o",
  "Notated music": "q",
  "Remote-sensing image": "r",
  "Sound recording": "s",
  Text: "t",
  Videorecording: "v",
  Unspecified: "z",
};

/** The types of material whose positions a control field has. */
export function materialTypes({ tag, value }: ControlField, leader: string): string[] {
  if (tag === "007") return ["Common", ...namesOf(value.charAt(0), CATEGORIES)];
  if (tag === "006") return ["All Materials", ...namesOf(value.charAt(0), FORMS)];
  if (tag !== "008") return [];
  const form = /^a[bis]/.test(leader.slice(6)) ? "s" : leader.charAt(6);
  return ["All Materials", ...namesOf(form, FORMS)];
}

function namesOf(code: string, table: Readonly<Record<string, string>>): string[] {
  return Object.keys(table).filter((name) => code !== "" && table[name]!.includes(code));
}
