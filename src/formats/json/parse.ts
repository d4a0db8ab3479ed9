import { MarcError, quote } from "../../model/diagnostic.js";
import { isList } from "../../model/field.js";
import type { ReadContext } from "../codec.js";
import { dialectOf, isObject } from "../payload/dialects.js";

/** A string, or what there is of one. */
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"?/g;

/** Parses the text of one record, and says what is wrong with it if that fails. */
export function parseRecord(text: string, context: ReadContext): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const id = /"001"\s*[:,]\s*"([^"\\\n]*)"/.exec(text)?.[1];
    if (id !== undefined) context.identify(id);
    value = parseRepaired(text, context);
    if (value === undefined) throw syntaxError(text, error);
  }
  if (countColons(text) > countKeys(value)) {
    context.warn("DUPLICATE_KEY", "an object repeats a key, and only its last value is read");
  }
  return value;
}

function parseRepaired(text: string, context: ReadContext): unknown {
  const escaped = text.replace(STRING, (string) =>
    string.replace(/[\0-\x1f]/g, (character) => JSON.stringify(character).slice(1, -1)),
  );
  let value = escaped === text ? undefined : tryParse(escaped);
  if (value !== undefined) {
    const fault = "a JSON string holds a raw line end or control character";
    context.warn("BAD_JSON", `${fault}; it is read all the same`);
    return value;
  }
  // OCLC's draft shows its examples as JavaScript, and files follow them.
  if (/\b(controlfield|datafield)"?\s*:/.test(text)) value = tryParse(withPunctuation(text));
  if (dialectOf(value) !== "oclc") return undefined;
  const fault = "the record lacks quotes or commas that JSON needs";
  context.warn("BAD_JSON", `${fault}, and is read as if it had them`);
  return value;
}

/** Quotes bare keys, and puts one comma between every two items. */
function withPunctuation(text: string): string {
  let json = "";
  let afterValue = false;
  for (const [token] of text.matchAll(new RegExp(`${STRING.source}|[\\w.+-]+|[^\\s,]`, "g"))) {
    if (afterValue && !"]}:".includes(token)) json += ",";
    json += /^[a-z]/i.test(token) && !/^(true|false|null)$/.test(token) ? `"${token}"` : token;
    afterValue = !"[{:".includes(token);
  }
  return json;
}

function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function syntaxError(text: string, error: unknown): MarcError {
  if (!/^[{[]/.test(text)) return new MarcError("BAD_JSON", `${quote(text)} is not a JSON record`);
  const reason = error instanceof Error ? error.message : "";
  const position = Number(
    /position (\d+)/.exec(reason)?.[1] ?? (/end of/i.test(reason) ? text.length : NaN),
  );
  if (position >= text.length)
    return new MarcError("CUT_OFF", "the record is cut off before its JSON ends");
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
