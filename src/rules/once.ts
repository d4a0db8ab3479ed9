/** Joins what `checkRecord` and the rules found, where both can see the same fault. */
import type { Diagnostic } from "../model/diagnostic.js";

/** The rules' wording stays, since it names the allowed values; but a stand-in for blanks is the cause of theirs. */
export function eachOnce(structure: Diagnostic[], content: readonly Diagnostic[]): Diagnostic[] {
  if (structure.length === 0 || content.length === 0) return structure.concat(content);
  const byField = new Map<number | undefined, Diagnostic[]>();
  for (const found of content) {
    if (!byField.has(found.fieldIndex)) byField.set(found.fieldIndex, []);
    byField.get(found.fieldIndex)!.push(found);
  }
  const explained = new Set<Diagnostic>();
  const kept = structure.flatMap((fault): Diagnostic[] => {
    const near = byField.get(fault.fieldIndex) ?? [];
    if (fault.code === "BLANK_STAND_IN") {
      const effects = near.filter(({ message }) =>
        /^(leader|00.)\/.* is "[^"]*[-^#\\\xa0][^"]*", /.test(message),
      );
      effects.forEach((effect) => explained.add(effect));
      return [effects.some(isError) ? { ...fault, severity: "error" } : fault];
    }
    const isTold = near.some(
      (other) => (isError(other) || !isError(fault)) && isSame(fault, other),
    );
    return isTold ? [] : [fault];
  });
  return kept.concat(content.filter((found) => !explained.has(found)));
}

/** What readers say of the leader's numbers, by the positions that `checkRecord` would name again. */
const READ_ALREADY: Readonly<Record<string, string>> = {
  BAD_LENGTH: "leader/00",
  BAD_BASE_ADDRESS: "leader/12",
  BAD_LEADER: "leader/10",
};

/** Makes a test for a run's diagnostics, in order: whether one only repeats what the reader said of that leader. */
export function repeatTest(): (diagnostic: Diagnostic) => boolean {
  let told: Diagnostic[] = [];
  return (next) => {
    if (
      told.length > 0 &&
      (told[0]!.recordNumber !== next.recordNumber || told[0]!.file !== next.file)
    )
      told = [];
    if (next.code === "ODD_LEADER")
      return told.some(({ code }) => next.message.startsWith(READ_ALREADY[code]!));
    const isOfNumbers = next.code !== "BAD_LEADER" || next.message.startsWith("leader/11");
    if (isOfNumbers && Object.hasOwn(READ_ALREADY, next.code)) told.push(next);
    return false;
  };
}

function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

function isSame(fault: Diagnostic, other: Diagnostic): boolean {
  if (fault.code.endsWith("_INDICATOR"))
    return (
      other.code === "UNKNOWN_INDICATOR" && other.message.startsWith(fault.message.slice(0, 11))
    );
  if (fault.code.endsWith("_SUBFIELD_CODE"))
    return other.message.startsWith(
      `subfield $${/"(.+)"$/.exec(fault.message)?.[1]} is not defined`,
    );
  if (fault.code === "INVALID_TAG") return other.code === "UNKNOWN_FIELD";
  const [one, two] = [leaderSpan(fault), leaderSpan(other)];
  return !!one && !!two && one[0] <= two[1] && two[0] <= one[1];
}

function leaderSpan({ message }: Diagnostic): [number, number] | undefined {
  const [, first, last = first] = /^leader\/(\d+)(?:-(\d+))?/.exec(message) ?? [];
  return first === undefined ? undefined : [Number(first), Number(last)];
}
