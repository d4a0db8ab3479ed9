/** Checks payloads against schemas/. */
import type { MarcHash } from "../formats/json/marc-hash.js";
import { dialectOf, DIALECTS, isObject } from "../formats/shared/payload/dialects.js";
import { pointer } from "../formats/shared/payload/json-node.js";
import { type Diagnostic, MarcError } from "../model/diagnostic.js";
import { describeValue, isList } from "../model/field.js";
import type { MarcInJson } from "../model/marc-in-json.js";
import { badOption, oneOf } from "../model/option-values.js";
import { MarcRecord } from "../model/record.js";
import { type SchemaIssue, type PayloadFormat, schemaIssues } from "./checker.js";

/** One fault of a payload. */
export interface ValidationError {
  /** A JSON Pointer into the payload. For a missing key, to where it should be. */
  readonly path: string;
  /** The rule that is broken, in plain words. */
  readonly message: string;
}

/** What `validate` finds, or a function from `createValidator`. */
export interface ValidationResult {
  /** Whether there are no errors. */
  readonly valid: boolean;
  /** Each fault, once. */
  readonly errors: ValidationError[];
}

/** The options of `validate`. */
export interface ValidateOptions {
  /** Whether the payload must be one record or a list of them. Default: either. */
  readonly expect?: "record" | "list" | undefined;
}

/**
 * Checks parsed JSON, one record or a list of them, and reports each fault once.
 * @throws A `MarcError` for a wrong format (`UNKNOWN_FORMAT`) or option (`BAD_OPTION`), and never
 * for a bad payload.
 * @example
 * ```ts
 * import { validate } from "marchub";
 *
 * const { valid, errors } = validate({ leader: "short", fields: [] }, "marc-in-json");
 * valid; // => false
 * errors[0]?.path; // => "/leader"
 * ```
 */
export function validate(
  payload: unknown,
  format: PayloadFormat = "marc-in-json",
  options: ValidateOptions = {},
): ValidationResult {
  const name = typeof format === "string" ? format.toLowerCase() : format;
  if (!["marc-in-json", "json", "mij", "marc-hash"].includes(name)) {
    throw new MarcError(
      "UNKNOWN_FORMAT",
      `a payload is marc-in-json or marc-hash, not ${describeValue(format)}`,
    );
  }
  if (!isObject(options) || Object.keys(options).some((key) => key !== "expect"))
    throw badOption("the third argument", '{ expect: "record" } or { expect: "list" }', options);
  const expect = oneOf("expect", options.expect as string | undefined, ["record", "list"]);
  const expected = name === "marc-hash" ? name : "marc-in-json";
  let errors: ValidationError[];
  if (isList(payload) && expect !== "record" && dialectOf(payload) === undefined)
    errors = Array.from(payload, (record, at) => recordErrors(record, expected, `/${at}`)).flat();
  else if (expect === "list" && !isList(payload))
    errors = [{ path: "", message: `the records are a list, not ${describeValue(payload)}` }];
  else errors = recordErrors(payload, expected, "");
  return { valid: errors.length === 0, errors };
}

/** Whether a value is one valid MARC-in-JSON record. It does not throw. */
export function isMarcInJson(value: unknown): value is MarcInJson {
  return schemaIssues(value, "marc-in-json").length === 0;
}

/** Whether a value is one valid marc-hash record. It does not throw. */
export function isMarcHash(value: unknown): value is MarcHash {
  return schemaIssues(value, "marc-hash").length === 0;
}

/** A fault of a payload as the command lists it. */
export function schemaDiagnostic({ path, message }: ValidationError): Diagnostic {
  return {
    code: "SCHEMA",
    severity: "error",
    message: path ? `${path}: ${message}` : message,
    path,
  };
}

export function recordErrors(
  record: unknown,
  expected: PayloadFormat,
  root: string,
  advice?: string,
): ValidationError[] {
  return recordIssues(record, expected, advice).map(({ path, message }) => ({
    path: path.reduce<string>(pointer, root),
    message,
  }));
}

/** The schema's issues; or, for a `MarcRecord` or another JSON dialect, one that says so. */
export function recordIssues(
  record: unknown,
  expected: PayloadFormat,
  advice = `marchub convert --to ${expected} converts it`,
): SchemaIssue[] {
  if (record instanceof MarcRecord)
    return [{ path: [], message: "this is a MarcRecord, not parsed JSON; checkRecord checks one" }];
  const issues = schemaIssues(record, expected);
  if (issues.length === 0) return issues;
  const dialect = dialectOf(record) ?? expected;
  // A marc-hash record with a wrong or missing type is still meant as one.
  const isMeant =
    dialect === expected ||
    (expected === "marc-hash" && isObject(record) && ("type" in record || "version" in record));
  if (isMeant) return issues;
  return [
    { path: [], message: `this is ${DIALECTS[dialect]}, not ${DIALECTS[expected]}; ${advice}` },
  ];
}
