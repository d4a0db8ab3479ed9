import { decodeOne } from "marchub";
import { compileEdit } from "marchub/edit";
import { LEADER, lines } from "../support/records.js";

/** A record from mnemonic lines without their `=`, in which `#` is a blank indicator. */
export function recordOf(fields: string[]) {
  const text = fields.map(
    (line) => `=${line.slice(0, 3)}  ${line.slice(4, 6).replaceAll("#", "\\")}${line.slice(6)}\n`,
  );
  return decodeOne(`=LDR  ${LEADER}\n${text.join("")}`, { format: "mnemonic", mode: "strict" });
}

export const fieldsOf = (record) =>
  lines(record).map(
    (line) => `${line.slice(1, 4)} ${line.slice(6, 8).replaceAll("\\", "#")}${line.slice(8)}`,
  );

/** The fields after a script, in that same spelling. */
export function edited(script: string, fields: string[], options = {}) {
  const record = compileEdit(script, options)(recordOf(fields));
  return record && fieldsOf(record);
}
