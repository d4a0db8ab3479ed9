/** Checks one value against its codes, pattern and positions. */
import { error, type Finding, warning } from "../../model/check.js";
import { quote } from "../../model/diagnostic.js";
import type { Codes, ValueRule } from "./compile.js";

/** Longer lists, such as the languages, would swamp a message. */
const MOST_CODES_SHOWN = 30;

/** `name` is the value's name in messages, and `kind` ends the codes of its diagnostics. */
export function checkValue(
  value: string,
  rule: ValueRule,
  name: string,
  kind: "CODE" | "INDICATOR" = "CODE",
): Finding[] {
  const findings = rule.codes ? checkCode(value, rule.codes, name, kind) : [];
  if (rule.pattern && !rule.pattern.test(value)) {
    const message = `${name} is ${quote(value)}, which does not match /${rule.pattern.source}/`;
    findings.push(error("PATTERN_MISMATCH", message));
  }
  for (const position of rule.positions) {
    const place = `${name}/${position.range}`;
    if (position.end <= value.length) {
      findings.push(...checkValue(value.slice(position.start, position.end), position, place));
    } else if (position.codes ?? position.pattern) {
      const message = `${name} has ${value.length} characters, too few for ${place}`;
      return [...findings, error("WRONG_LENGTH", message)];
    }
  }
  return findings;
}

function checkCode(value: string, codes: Codes, name: string, kind: string): Finding[] {
  if (codes.listed.get(value) === false) return [];
  const statuses = units(value, codes).map((unit) => isObsolete(unit, codes));
  if (statuses.includes(undefined)) {
    return [error(`UNKNOWN_${kind}`, `${name} is ${quote(value)}, ${alternatives(codes)}`)];
  }
  return statuses.includes(true)
    ? [warning(`OBSOLETE_${kind}`, `${name} is ${quote(value)}, which is obsolete`)]
    : [];
}

function units(value: string, { listed, flagWidth }: Codes): string[] {
  if (flagWidth === undefined || listed.has(value)) return [value];
  return Array.from({ length: Math.ceil(value.length / flagWidth) }, (_, unit) =>
    value.slice(unit * flagWidth, (unit + 1) * flagWidth),
  );
}

/** Undefined for a code that is not in the list at all. */
function isObsolete(code: string, { listed, ranges }: Codes): boolean | undefined {
  const holds = ({ low, high }: Codes["ranges"][number]) =>
    code.length === low.length && /^\d+$/.test(code) && code >= low && code <= high;
  return listed.get(code) ?? ranges.find(holds)?.isObsolete;
}

function alternatives({ listed, flagWidth }: Codes): string {
  const current = [...listed.keys()].filter((code) => !listed.get(code)).sort();
  if (current.length === 0 || current.length > MOST_CODES_SHOWN) return "which is not defined";
  const shown = current.map((code) => (code.trim() === "" ? "blank" : code)).join(", ");
  return `not ${flagWidth ? "made of " : current.length > 1 ? "one of " : ""}${shown}`;
}
