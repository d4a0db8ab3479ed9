/** Reads a record from parsed JSON or YAML in any dialect. Messages point at the place with a JSON Pointer. */
import { MarcError, quote } from "../../model/diagnostic.js";
import { describeValue, isList, type Subfield } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import type { ReadContext } from "../codec.js";
import type { DraftField } from "../format.js";
import { type Dialect, DIALECTS, dialectOf, isObject, type JsonObject } from "./dialects.js";

export function pointer(path: string, key: string | number): string {
  return `${path}/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** `expected` refuses every other dialect. */
export function readPayload(value: unknown, context: ReadContext, expected?: Dialect): MarcRecord {
  const dialect = dialectOf(value) ?? expected ?? "marc-in-json";
  if (expected && dialect !== expected && dialect !== "marcjs") {
    const message = `the record is ${DIALECTS[dialect]}, not ${DIALECTS[expected]}; read it with --from marc-in-json`;
    throw new MarcError("BAD_SHAPE", message);
  }
  return new PayloadReader(context).record(value, dialect);
}

class PayloadReader {
  private readonly context: ReadContext;

  constructor(context: ReadContext) {
    this.context = context;
  }

  record(value: unknown, dialect: Dialect): MarcRecord {
    if (dialect === "mrrc") {
      const [first, ...fields] = value as JsonObject[];
      return this.finish(
        first!.leader,
        fields.flatMap((field, at) => this.keyedFields(field, `/${at + 1}`, true)),
      );
    }
    const record = this.object(value, "", "a record");
    if (dialect === "oclc") return this.finish(record.leader, this.oclcFields(record));
    if (!("fields" in record)) {
      throw new MarcError(
        "BAD_SHAPE",
        `a record has "fields", but this object has only ${quote(Object.keys(record).join(", "))}`,
      );
    }
    const items = this.list(record.fields, "/fields", "the fields");
    const isHash = dialect === "marc-hash";
    if (isHash) this.checkVersion(record.version);
    this.checkKeys(
      record,
      isHash ? ["type", "version", "leader", "fields"] : ["leader", "fields"],
      "",
    );
    const fields = items.flatMap((item, at): DraftField | DraftField[] => {
      const path = `/fields/${at}`;
      if (dialect === "marc-in-json") return this.keyedFields(item, path, false);
      if (dialect !== "moose") return this.listedField(item, path, isHash);
      return at % 2 === 0 ? [] : this.field(items[at - 1] as string, item, path, "flat");
    });
    return this.finish(record.leader, fields);
  }

  private finish(leader: unknown, fields: DraftField[]): MarcRecord {
    if (leader !== undefined && leader !== null && typeof leader !== "string") {
      throw wrong("/leader", "the leader is a string", leader);
    }
    return this.context.record(leader ?? undefined, fields);
  }

  private checkVersion(version: unknown): void {
    if (version === undefined)
      return this.context.warn(
        "BAD_SHAPE",
        "the record has no version, and is read as marc-hash 1.0",
      );
    if (isList(version) && version[0] === 1) return;
    const found = quote(JSON.stringify(version));
    throw new MarcError("BAD_VERSION", `/version: only marc-hash version 1 is known, not ${found}`);
  }

  /** `{ "245": … }`. With `isMap`, subfields may be one object, as in mrrc's `json`. */
  private keyedFields(item: unknown, path: string, isMap: boolean): DraftField[] {
    return this.entries(item, path, "field", "tag").map(([tag, content]) =>
      this.field(tag, content, pointer(path, tag), isMap ? "map" : "keyed"),
    );
  }

  private field(
    tag: string,
    content: unknown,
    path: string,
    style: "keyed" | "map" | "flat",
  ): DraftField {
    if (!isObject(content)) return this.control(tag, content, path);
    this.checkKeys(content, ["ind1", "ind2", "subfields"], path, tag);
    const at = `${path}/subfields`;
    const subfield = ([code, value]: [string, unknown], place: string) => ({
      code,
      value: this.text(value, pointer(place, code), tag),
    });
    let subfields: Subfield[];
    if (style === "map" && isObject(content.subfields)) {
      subfields = Object.entries(content.subfields).map((entry) => subfield(entry, at));
    } else {
      const items = this.list(content.subfields, at, "the subfields", tag);
      subfields =
        style === "flat"
          ? this.flatSubfields(items, 0, at, tag)
          : items.flatMap((item, i) =>
              this.entries(item, `${at}/${i}`, "subfield", "code", tag).map((entry) =>
                subfield(entry, `${at}/${i}`),
              ),
            );
    }
    const ind1 = this.indicator(content.ind1, `${path}/ind1`, tag);
    return { tag, ind1, ind2: this.indicator(content.ind2, `${path}/ind2`, tag), subfields };
  }

  /** marc-hash's `[tag, ind1, ind2, [[code, value], …]]`, or marcjs's `[tag, indicators, code, value, …]`. */
  private listedField(item: unknown, path: string, isHash: boolean): DraftField {
    const parts = this.list(item, path, "a field's parts");
    const tag = this.text(parts[0], `${path}/0`);
    // In marcjs's form, only the tag tells a control field from indicators without subfields.
    const isBare =
      !isHash &&
      /^\d{3}$/.test(tag) &&
      !this.context.isControlTag(tag) &&
      typeof parts[1] === "string" &&
      parts[1].length === 2;
    if (parts.length === 2 && !isBare) return this.control(tag, parts[1], `${path}/1`);
    if (!isHash) {
      const indicators = this.indicators(parts[1], `${path}/1`, tag);
      return { tag, ...indicators, subfields: this.flatSubfields(parts, 2, path, tag) };
    }
    if (parts.length !== 4) throw wrong(path, "a field is a list of 2 or 4", parts, tag);
    const subfields = this.list(parts[3], `${path}/3`, "the subfields", tag).flatMap((pair, at) => {
      if (!isList(pair) || pair.length !== 2)
        throw wrong(`${path}/3/${at}`, "a subfield is a code and a value", pair, tag);
      return this.flatSubfields(pair, 0, `${path}/3/${at}`, tag);
    });
    return {
      tag,
      ind1: this.indicator(parts[1], `${path}/1`, tag),
      ind2: this.indicator(parts[2], `${path}/2`, tag),
      subfields,
    };
  }

  private oclcFields(record: JsonObject): DraftField[] {
    this.checkKeys(record, ["leader", "controlfield", "datafield"], "");
    const each = <T>(
      owner: JsonObject,
      path: string,
      key: string,
      keys: string[],
      read: (item: JsonObject, path: string) => T,
    ) =>
      this.list(owner[key] ?? [], `${path}/${key}`, `the ${key}s`).map((item, at) => {
        const object = this.object(item, `${path}/${key}/${at}`, `a ${key}`);
        this.checkKeys(object, keys, `${path}/${key}/${at}`);
        return read(object, `${path}/${key}/${at}`);
      });
    return [
      ...each(record, "", "controlfield", ["tag", "data"], (field, path) =>
        this.control(this.text(field.tag, `${path}/tag`), field.data, `${path}/data`),
      ),
      ...each(record, "", "datafield", ["tag", "ind", "subfield"], (field, path) => {
        const tag = this.text(field.tag, `${path}/tag`);
        const subfields = each(field, path, "subfield", ["code", "data"], ({ code, data }, at) => ({
          code: this.text(code, `${at}/code`, tag),
          value: this.text(data, `${at}/data`, tag),
        }));
        return { tag, ...this.indicators(field.ind, `${path}/ind`, tag), subfields };
      }),
    ];
  }

  private control(tag: string, content: unknown, path: string): DraftField {
    const value = this.text(content, path, tag);
    if (tag === "001") this.context.identify(value);
    return { tag, value };
  }

  private flatSubfields(
    items: readonly unknown[],
    first: number,
    path: string,
    tag: string,
  ): Subfield[] {
    const subfields: Subfield[] = [];
    for (let at = first; at < items.length; at += 2) {
      subfields.push({
        code: this.text(items[at], `${path}/${at}`, tag),
        value: this.text(items[at + 1], `${path}/${at + 1}`, tag),
      });
    }
    return subfields;
  }

  private indicator(value: unknown, path: string, tag: string): string | undefined {
    return value === undefined || value === null ? undefined : this.text(value, path, tag);
  }

  private indicators(value: unknown, path: string, tag: string): { ind1?: string; ind2: string } {
    const [ind1, ...rest] = this.indicator(value, path, tag) ?? "";
    return { ind1, ind2: rest.join("") };
  }

  private text(value: unknown, path: string, tag?: string): string {
    if (typeof value === "string") return value;
    // A larger or a fractional number may already have lost digits.
    if (!Number.isSafeInteger(value)) throw wrong(path, "a string belongs here", value, tag);
    this.context.warn("BAD_SHAPE", `${path}: ${describeValue(value)} is read as a string`, tag);
    return (value as number).toString();
  }

  private list(value: unknown, path: string, what: string, tag?: string): readonly unknown[] {
    if (isList(value)) return value;
    throw wrong(path, `${what} are a list`, value, tag);
  }

  private object(value: unknown, path: string, what: string, tag?: string): JsonObject {
    if (isObject(value)) return value;
    throw wrong(path, `${what} is an object`, value, tag);
  }

  /** The entries of an object that should have one. */
  private entries(
    item: unknown,
    path: string,
    what: string,
    key: string,
    tag?: string,
  ): [string, unknown][] {
    const entries = Object.entries(this.object(item, path, `a ${what}`, tag));
    if (entries.length !== 1) {
      const repair =
        entries.length === 0 ? "it is left out" : `each is read as a ${what}, digits first`;
      this.context.warn(
        "BAD_SHAPE",
        `${path}: a ${what} has one ${key}, not ${entries.length}; ${repair}`,
        tag,
      );
    }
    return entries;
  }

  private checkKeys(
    object: JsonObject,
    known: readonly string[],
    path: string,
    tag?: string,
  ): void {
    for (const key of Object.keys(object)) {
      if (known.includes(key)) continue;
      this.context.warn(
        "EXTRA_DATA",
        `${pointer(path, key)}: MARC has no place for this key, and it is left out`,
        tag,
      );
    }
  }
}

function wrong(path: string, rule: string, found: unknown, tag?: string): MarcError {
  const message = `${path === "" ? "" : `${path}: `}${rule}, not ${describeValue(found)}`;
  return new MarcError("BAD_SHAPE", message, tag === undefined ? {} : { tag });
}
