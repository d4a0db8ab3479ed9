/** Checks payloads against schemas/, and puts what ajv finds into a cataloguer's words. */
import { DIALECTS, dialectOf, isObject } from "../formats/payload/dialects.js";
import type { MarcHash } from "../formats/json/marc-hash.js";
import { pointer } from "../formats/payload/read.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { describeValue, isList } from "../model/field.js";
import type { MarcInJson } from "../model/marc-in-json.js";
import { MarcRecord } from "../model/record.js";
import {
  type Check,
  checkMarcHash,
  checkMarcInJson,
  type SchemaError,
} from "./compiled.generated.js";
import { isPlainlyValid } from "./quick.js";

export type PayloadFormat = "marc-in-json" | "marc-hash";

export interface ValidationError {
  /** A JSON Pointer into the payload. For a missing key, to where it should be. */
  readonly path: string;
  readonly message: string;
}

export interface ValidationResult {
  readonly valid: boolean;
  readonly errors: ValidationError[];
}

/** Checks parsed JSON, one record or a list of them, and reports each fault once. */
export function validate(
  payload: unknown,
  format: PayloadFormat = "marc-in-json",
): ValidationResult {
  const name = typeof format === "string" ? format.toLowerCase() : format;
  if (!["marc-in-json", "json", "mij", "marc-hash"].includes(name)) {
    throw new MarcError(
      "UNKNOWN_FORMAT",
      `a payload is marc-in-json or marc-hash, not ${describeValue(format)}`,
    );
  }
  const expected = name === "marc-hash" ? name : "marc-in-json";
  const errors =
    isList(payload) && dialectOf(payload) === undefined
      ? Array.from(payload, (record, at) => recordErrors(record, expected, `/${at}`)).flat()
      : recordErrors(payload, expected, "");
  return { valid: errors.length === 0, errors };
}

/** Whether a value is one valid MARC-in-JSON record. */
export function isMarcInJson(value: unknown): value is MarcInJson {
  return isPlainlyValid(value) || checkMarcInJson(value);
}

/** Whether a value is one valid marc-hash record. */
export function isMarcHash(value: unknown): value is MarcHash {
  return checkMarcHash(value);
}

export function recordErrors(
  record: unknown,
  expected: PayloadFormat,
  path: string,
): ValidationError[] {
  if (record instanceof MarcRecord)
    return [{ path, message: "this is a MarcRecord, not parsed JSON; checkRecord checks one" }];
  const check: Check = expected === "marc-hash" ? checkMarcHash : checkMarcInJson;
  if ((expected === "marc-in-json" && isPlainlyValid(record)) || check(record)) return [];
  const found = check.errors ?? [];
  check.errors = null;
  const dialect = dialectOf(record) ?? expected;
  // A marc-hash record with a wrong or missing type is still meant as one.
  const isMeant =
    dialect === expected ||
    (expected === "marc-hash" && isObject(record) && ("type" in record || "version" in record));
  if (!isMeant) {
    const advice = `marchub convert --to ${expected} converts it`;
    return [
      { path, message: `this is ${DIALECTS[dialect]}, not ${DIALECTS[expected]}; ${advice}` },
    ];
  }
  // One fault often breaks several keywords, so each place keeps its first. A key is a place of its own.
  const errors = new Map<string, ValidationError>();
  const misshapen = new Set<string>();
  for (const error of found) {
    if (error.keyword === "if" || error.keyword === "propertyNames") continue;
    // The items of a list of the wrong length are out of place, and no faults of their own.
    if (misshapen.has(error.instancePath.replace(/\/\d+$/, ""))) continue;
    if (error.keyword === "minItems" || error.keyword === "maxItems")
      misshapen.add(error.instancePath);
    const { path: place, message } = explain(error);
    const key = `${error.propertyName === undefined ? "value" : "key"} ${place}`;
    if (!errors.has(key)) errors.set(key, { path: path + place, message });
  }
  return [...errors.values()];
}

function explain({
  instancePath: path,
  keyword,
  params,
  propertyName,
  parentSchema,
  data,
}: SchemaError): ValidationError {
  const rule = parentSchema.description ?? "this is not allowed";
  if (propertyName !== undefined)
    return { path: pointer(path, propertyName), message: `${rule}, not ${quote(propertyName)}` };
  if (params.missingProperty !== undefined) {
    return {
      path: pointer(path, params.missingProperty),
      message: `"${params.missingProperty}" is missing: ${rule}`,
    };
  }
  if (params.additionalProperty !== undefined) {
    return {
      path: pointer(path, params.additionalProperty),
      message: `${quote(params.additionalProperty)} does not belong here: ${rule}`,
    };
  }
  const found = keyword.endsWith("Properties")
    ? `${Object.keys(data as object).length} keys`
    : describeValue(data);
  return { path, message: `${rule}, not ${found}` };
}
