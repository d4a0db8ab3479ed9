import { MarcError, quote } from "../../model/diagnostic.js";
import { isList } from "../../model/field.js";
import type { DecodeContext } from "../format.js";
import { dialectOf, isObject } from "./dialects.js";

const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"/g;

/** Parses the text of one record, and says what is wrong with it if that fails. */
export function parseRecord(text: string, context: DecodeContext): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const id = /"001"\s*[:,]\s*"([^"\\\n]*)"/.exec(text)?.[1];
    if (id !== undefined) context.identify(id);
    const loose = parseLoosely(text);
    if (loose === undefined) throw syntaxError(text, error);
    context.warn(
      "BAD_JSON",
      "the record lacks quotes or commas that JSON needs, and is read as if it had them",
    );
    return loose;
  }
  if (countColons(text) > countKeys(value)) {
    context.warn("DUPLICATE_KEY", "an object repeats a key, and only its last value is read");
  }
  return value;
}

/** OCLC's draft shows its examples as JavaScript, and files follow them: bare keys, and commas left out. */
function parseLoosely(text: string): unknown {
  if (!/\b(controlfield|datafield)"?\s*:/.test(text)) return undefined;
  let json = "";
  let afterValue = false;
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\[^][^"\\]*)*"?|[\w.+-]+|[^\s,]/g)) {
    if (afterValue && !"]}:".includes(token)) json += ",";
    json += /^[a-z]/i.test(token) && !/^(true|false|null)$/.test(token) ? `"${token}"` : token;
    afterValue = !"[{:".includes(token);
  }
  try {
    const value: unknown = JSON.parse(json);
    return dialectOf(value) === "oclc" ? value : undefined;
  } catch {
    return undefined;
  }
}

function syntaxError(text: string, error: unknown): MarcError {
  if (!/^[{[]/.test(text)) return new MarcError("BAD_JSON", `${quote(text)} is not a JSON record`);
  const strings = text.match(STRING) ?? [];
  const broken = strings.find((string) => /[\0-\x1f]/.test(string));
  const reason = error instanceof Error ? error.message : "";
  const position = Number(
    /position (\d+)/.exec(reason)?.[1] ?? (/end of/i.test(reason) ? text.length : NaN),
  );
  if (position >= text.length)
    return new MarcError("CUT_OFF", "the record is cut off before its JSON ends");
  if (broken !== undefined && /control character/i.test(reason)) {
    return new MarcError(
      "BAD_JSON",
      `the JSON string ${quote(broken.slice(1, -1))} holds a raw line end or control character`,
    );
  }
  const near =
    position >= 0
      ? ` near ${quote(text.slice(Math.max(0, position - 20), position + 20).replace(/\s+/g, " "))}`
      : "";
  const what = reason.replace(/ (in JSON )?at position.*| is not valid JSON$/s, "");
  return new MarcError("BAD_JSON", `the JSON is ill-formed${near}: ${what}`);
}

/** `JSON.parse` drops a repeated key in silence. Outside strings, every colon belongs to one key. */
function countColons(json: string): number {
  let count = 0;
  for (let at = 0, inString = false; at < json.length; at++) {
    const unit = json.charCodeAt(at);
    if (unit === 0x22) inString = !inString;
    else if (unit === 0x5c) at++;
    else if (unit === 0x3a && !inString) count++;
  }
  return count;
}

function countKeys(root: unknown): number {
  let count = 0;
  for (const pending = [root]; pending.length > 0;) {
    const value = pending.pop();
    const children = isList(value) ? value : isObject(value) ? Object.values(value) : [];
    if (!isList(value)) count += children.length;
    for (const child of children) if (typeof child === "object") pending.push(child);
  }
  return count;
}
