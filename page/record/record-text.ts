/** Reads MarcEdit text as it is typed. Unlike a file's, it gets no repairs, which would be guesses. */
import { createHub, marc8, mnemonic } from "../../src/entries/mini.js";
import { type Diagnostic, MarcError } from "../../src/model/diagnostic.js";
import type { PlainRecord } from "../messages.js";
import { forPage } from "../wording.js";

const { decodeOne } = createHub({ formats: [mnemonic], charsets: [marc8] });

/** The record, or a sentence on the first line that is wrong. */
export function parseRecordText(text: string): PlainRecord | string {
  const lines = text
    .split("\n")
    .map((line, at) => ({ line, number: at + 1 }))
    .filter(({ line }) => line.trim() !== "");
  const [leader, ...fields] = lines;
  if (!leader?.line.startsWith("=LDR  "))
    return "The first line is the leader: =LDR, two blanks and 24 characters.";
  for (const { line, number } of fields) {
    if (!/^=.{3} {2}/.test(line))
      return `Line ${number} does not start with =, a tag and two blanks.`;
    if (/^=LDR {2}(?!\{)/.test(line))
      return `Line ${number} is a second leader, and this box holds one record.`;
  }
  const whole = read(lines.map(({ line }) => line));
  if (typeof whole !== "string") return whole;
  // The reader does not name a line, so each is tried alone.
  const faulty = lines.find(
    ({ line }) => typeof read([...new Set([leader.line, line])]) === "string",
  );
  return `${faulty ? `Line ${faulty.number}` : "The text"}: ${whole}.`;
}

function read(lines: readonly string[]): PlainRecord | string {
  const repairs: Diagnostic[] = [];
  // An indicator or a code beyond ASCII is kept as it is.
  const onDiagnostic = (found: Diagnostic) =>
    found.severity !== "info" && found.code !== "NOT_ASCII" && repairs.push(found);
  try {
    const { leader, fields } = decodeOne(`${lines.join("\n")}\n`, {
      format: "mnemonic",
      onDiagnostic,
    });
    return repairs[0] ? forPage(repairs[0]).message : { leader, fields };
  } catch (error) {
    if (!(error instanceof MarcError)) throw error;
    return forPage(error.diagnostic).message;
  }
}
