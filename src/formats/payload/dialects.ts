/** The JSON shapes that users take for MARC-in-JSON. */
import { isList } from "../../model/field.js";

export const DIALECTS = {
  "marc-in-json": "MARC-in-JSON",
  "marc-hash": "marc-hash",
  moose: "MARC::Moose's JSON (flat lists)",
  marcjs: "marcjs's JSON (an array for each field)",
  oclc: "OCLC's MARC-JSON draft (controlfield and datafield)",
  mrrc: "mrrc's JSON (an array for each record)",
} as const;

export type Dialect = keyof typeof DIALECTS;
export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !isList(value);
}

/** The dialect that one record's JSON shows signs of, or undefined. */
export function dialectOf(value: unknown): Dialect | undefined {
  if (isList(value)) {
    const [first, second] = value;
    const isRecord = isObject(first) && "leader" in first && Object.keys(first).length === 1;
    return isRecord && !(isObject(second) && ("leader" in second || "fields" in second))
      ? "mrrc"
      : undefined;
  }
  if (!isObject(value)) return undefined;
  if (value.type === "marc-hash") return "marc-hash";
  const { fields } = value;
  if (fields === undefined && ("controlfield" in value || "datafield" in value)) return "oclc";
  if (!isList(fields) || fields.length === 0) return undefined;
  if (fields.every(isList)) {
    const hasPairs = fields.some((field) => isList(field[3]));
    return hasPairs || "version" in value ? "marc-hash" : "marcjs";
  }
  const isFlat =
    fields.length % 2 === 0 &&
    fields.every((item, at) => at % 2 === 1 || (typeof item === "string" && item.length === 3));
  return isFlat ? "moose" : "marc-in-json";
}
