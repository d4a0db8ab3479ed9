/** Checks of an option's value, each with the message for a wrong one. */
import { MarcError } from "./diagnostic.js";
import { describeValue } from "./field.js";

export function badOption(option: string, rule: string, value: unknown): MarcError {
  return new MarcError("BAD_OPTION", `${option} is ${rule}, not ${describeValue(value)}`);
}

export function oneOf<T extends string>(
  option: string,
  value: T | undefined,
  allowed: readonly T[],
): T | undefined {
  if (value === undefined || allowed.includes(value)) return value;
  throw badOption(option, `one of ${allowed.join(", ")}`, value);
}

export function positive(option: string, value: number | undefined): number | undefined {
  if (value === undefined || (typeof value === "number" && value >= 1)) return value;
  throw badOption(option, "a positive number", value);
}

export function whole(option: string, value: number | undefined, least: 0 | 1): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= least)) return value;
  throw badOption(option, least === 0 ? "a whole number" : "a positive whole number", value);
}
