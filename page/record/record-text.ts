/** Reads MarcEdit text as it is typed. Unlike a file's, it gets no repairs, which would be guesses. */
import { createHub, marc8, mnemonic } from "../../src/entries/mini.js";
import { type Diagnostic, MarcError } from "../../src/model/diagnostic.js";
import type { PlainRecord } from "../messages.js";
import { forPage } from "../wording.js";

const { decodeOne } = createHub({ formats: [mnemonic], charsets: [marc8] });

/** What is wrong with the first faulty line, which counts from 1. */
export interface LineFault {
  readonly line: number;
  readonly message: string;
}

export function parseRecordText(text: string): PlainRecord | LineFault {
  const lines = text
    .split("\n")
    .map((content, at) => ({ content, line: at + 1 }))
    .filter(({ content }) => content.trim() !== "");
  const [leader, ...fields] = lines;
  if (!leader?.content.startsWith("=LDR  "))
    return {
      line: leader?.line ?? 1,
      message: "the first line is the leader: =LDR, two blanks and 24 characters",
    };
  for (const { content, line } of fields) {
    if (!/^=.{3} {2}/.test(content))
      return { line, message: "a field starts with =, a tag and two blanks" };
    if (/^=LDR {2}(?!\{)/.test(content))
      return { line, message: "this is a second leader, and the box holds one record" };
  }
  const whole = read(lines.map(({ content }) => content));
  if (typeof whole !== "string") return whole;
  // The reader does not name a line, so each is tried alone.
  const faulty = lines.find(
    ({ content }) => typeof read([...new Set([leader.content, content])]) === "string",
  );
  return { line: (faulty ?? leader).line, message: whole };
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
