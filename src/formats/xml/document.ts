/**
 * Walks the XML around the records: declarations, wrappers such as OAI-PMH and SRU, and documents
 * joined with `cat`. It checks that these nest, and finds where each record starts and ends, so
 * that an ill-formed record costs only itself. What is inside a record is the format's business.
 */
import { utf8Text } from "../../model/bytes.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { skipFiller, standsAt } from "../text/lines.js";
import {
  attributesOf,
  endOf,
  GREATER_THAN,
  LESS_THAN,
  sectionAt,
  SLASH,
  type Token,
  tokenAt,
} from "./markup.js";

export interface RecordRules {
  /** What the records are called in messages. */
  readonly kind: string;
  /** The local name of the element that holds a list of records. Default: `collection`. */
  readonly collection?: string;
  /**
   * Whether the element that `token` opens is a record; undefined to wait for more input.
   * `parent` is the local name of the element around it.
   */
  isRecord(token: Token, namespace: string, input: Window, parent?: string): boolean | undefined;
  /** Whether the element is a part of a record, so that meeting it outside one means damage. */
  isRecordPart?(token: Token): boolean;
  /** The fast path, for a record at `input.start` whose start tag is like `token` and ends at `end`. */
  readonly scan?: (input: Window, token: Token, end: number) => Found | undefined;
}

interface Element {
  readonly name: string;
  readonly localName: string;
  /** The prefixes in scope, each with its namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  hasRecords: boolean;
  hasChildren: boolean;
  isDeleted?: boolean;
}

interface Saved {
  readonly open: (Omit<Element, "prefixes"> & { prefixes: [string, string][] })[];
  readonly hasRecords: boolean;
  readonly sawRoot: boolean;
}

/** Roots that may rightly hold no record. */
const RESPONSES = ["OAI-PMH", "searchRetrieveResponse"];
/** Elements of OAI-PMH and SRU that each hold one record. */
const PAYLOADS = ["metadata", "recordData"];
/** An unclosed comment or CDATA section is looked past after this many bytes, to save the records behind it. */
const SECTION_REACH = 64 << 10;

export class XmlDocument {
  private readonly context: ReadContext;
  private readonly rules: RecordRules;
  private readonly collection: string;
  private open: Element[] = [];
  /** For each kind of section, a stretch of the input in which none ends. */
  private readonly searched = new Map<string, { revision: number; from: number; to: number }>();
  private hasRecords = false;
  private sawRoot = false;
  /** The latest record's start tag. Most files repeat it exactly, and then it needs no second look. */
  private usual:
    | { readonly token: Token; readonly bytes: Uint8Array; readonly parent: Element | undefined }
    | undefined;

  constructor(context: ReadContext, rules: RecordRules) {
    this.context = context;
    this.rules = rules;
    this.collection = rules.collection ?? "collection";
  }

  save(): string {
    const open = this.open.map((element) => ({ ...element, prefixes: [...element.prefixes] }));
    return JSON.stringify({ open, hasRecords: this.hasRecords, sawRoot: this.sawRoot });
  }

  restore(state: string): void {
    const { open, hasRecords, sawRoot } = JSON.parse(state) as Saved;
    this.open = open.map((element) => ({ ...element, prefixes: new Map(element.prefixes) }));
    this.hasRecords = hasRecords;
    this.sawRoot = sawRoot;
  }

  find(input: Window): Found | undefined {
    while (skipFiller(input)) {
      const quick = this.scanUsual(input);
      if (quick) return quick;
      const token = tokenAt(input.bytes, input.start);
      if (!token) return input.final ? this.cutOff(input) : undefined;
      const step = this.step(token, input);
      if (step !== "next") return step;
      input.start = token.end;
    }
    if (!input.final) return undefined;
    return this.open.length > 0 || !this.sawRoot ? this.cutOff(input) : undefined;
  }

  private scanUsual(input: Window): Found | undefined {
    const { usual } = this;
    if (!usual || usual.parent !== this.open.at(-1)) return undefined;
    for (let at = 0; at < usual.bytes.length; at++)
      if (input.bytes[input.start + at] !== usual.bytes[at]) return undefined;
    return this.rules.scan?.(input, usual.token, input.start + usual.bytes.length);
  }

  /** Deals with one token: passes it, waits, or gives a frame that starts with it. */
  private step(token: Token, input: Window): Found | "next" | undefined {
    const parent = this.open.at(-1);
    switch (token.kind) {
      case "open":
      case "empty":
        return this.start(token, input);
      case "close":
        return this.close(token);
      case "instruction":
        if (!/^<\?xml\s/.test(token.source)) return "next";
        if (parent) return this.cutOff(input, input.start);
        this.context.declareCharset(attributesOf(token.source).get("encoding"));
        return "next";
      case "text":
      case "cdata":
        if (parent && parent.localName !== this.collection)
          return this.wrapperText(parent, token, input);
        return stray(`the text ${excerpt(input, token.end)} stands outside any record`, token.end);
      case "comment":
        if (!holdsComment(input.bytes, input.start, token.end)) return "next";
        return stray(
          `the comment ${excerpt(input, token.end)} is never closed`,
          input.bytes.indexOf(LESS_THAN, input.start + 1),
        );
      case "bad":
        return stray(`the markup ${excerpt(input, token.end)} is ill-formed`, token.end);
      default:
        return "next";
    }
  }

  private start(token: Token, input: Window): Found | "next" | undefined {
    const parent = this.open.at(-1);
    const attributes = attributesOf(token.source);
    const prefixes = withDeclarations(parent?.prefixes ?? new Map<string, string>(), attributes);
    const namespace =
      prefixes.get(token.name.slice(0, -token.localName.length).replace(":", "")) ?? "";
    const isPart = this.rules.isRecordPart?.(token);
    const isRecord = isPart || this.rules.isRecord(token, namespace, input, parent?.localName);
    if (isRecord === undefined) return undefined;
    if (isRecord) {
      const frame = isPart
        ? this.frameOrphan(input)
        : (this.rules.scan?.(input, token, token.end) ?? this.frameRecord(input, token));
      if (!frame) return undefined;
      if (frame.record)
        this.usual = { token, bytes: input.bytes.slice(input.start, token.end), parent };
      for (const element of this.open) element.hasRecords = true;
      this.hasRecords = this.sawRoot = true;
      return frame;
    }
    if (parent) parent.hasChildren = true;
    this.sawRoot = true;
    const { name, localName } = token;
    this.context.checkDepth(
      this.open.push({ name, localName, prefixes, hasRecords: false, hasChildren: false }),
    );
    if (localName === "header" && attributes.get("status") === "deleted") {
      if (parent) parent.isDeleted = true;
      this.context.note(
        "DELETED_RECORD",
        "the response marks a record as deleted, and holds no data for it",
      );
    }
    const code =
      localName === "error" && parent?.localName === "OAI-PMH" ? attributes.get("code") : undefined;
    const closed = token.kind === "empty" ? this.close(token) : "next";
    if (code === undefined || code === "noRecordsMatch") return closed;
    return this.noRecords(`the OAI-PMH server answered with the error ${quote(code)}`, token.end);
  }

  private close(token: Token): Found | "next" {
    const depth = this.open.findLastIndex(({ name }) => name === token.name);
    if (depth < 0) return stray(`the end tag </${token.name}> has no start tag`, token.end);
    const [element, unclosed] = this.open.splice(depth) as [Element, Element?];
    if (unclosed) return stray(`the element <${unclosed.name}> is never closed`, token.end);
    if (element.hasRecords || element.isDeleted) return "next";
    const { localName, hasChildren } = element;
    const parent = this.open.at(-1)?.localName;
    const lacks = `holds no ${this.rules.kind}`;
    if (
      parent === "record" &&
      PAYLOADS.includes(localName) &&
      RESPONSES.includes(this.open[0]!.localName)
    ) {
      return this.noRecords(`a record of the response ${lacks}, but something else`, token.end);
    }
    if (parent === this.collection && localName === "record" && hasChildren) {
      const fault = new MarcError("NOT_MARC", `a <${element.name}> of the list ${lacks}`);
      return { end: token.end, fault };
    }
    if (
      parent === "searchRetrieveResponse" &&
      localName === "diagnostics" &&
      hasChildren &&
      !this.open[0]!.hasRecords
    ) {
      return this.noRecords("the SRU server answered with diagnostics and no records", token.end);
    }
    if (
      parent !== undefined ||
      RESPONSES.includes(localName) ||
      (localName === this.collection && !hasChildren)
    )
      return "next";
    return this.noRecords(`the XML document <${element.name}> ${lacks}`, token.end);
  }

  private wrapperText(parent: Element, token: Token, input: Window): Found | "next" {
    if (parent.localName === "resumptionToken") {
      this.context.note(
        "MORE_RECORDS",
        "the OAI-PMH response is one page of a longer list: it has a resumptionToken",
      );
    }
    // Text in a wrapper is the wrapper's own, unless it is what is left of a record's markup.
    const isRemnant =
      parent.hasRecords &&
      /\b(record|field|leader)>/.test(utf8Text(input.bytes, input.start, token.end));
    return isRemnant
      ? stray(`the text ${excerpt(input, token.end)} stands outside any record`, token.end)
      : "next";
  }

  /** Input that has shown no record at all is an error in every mode. */
  private noRecords(message: string, end: number): Found {
    const fault = new MarcError("NOT_MARC", message);
    if (!this.hasRecords) throw fault;
    return { end, fault };
  }

  private cutOff(input: Window, end = input.bytes.length): Found {
    const root = this.open.at(-1);
    if (!this.sawRoot)
      throw new MarcError(
        "NOT_MARC",
        `the input holds no XML element, and so no ${this.rules.kind}`,
      );
    this.open.length = 0;
    if (!root)
      return stray(`the text ${excerpt(input, end)} stands after the end of the document`, end);
    return {
      end,
      fault: new MarcError("CUT_OFF", `the document is cut off: <${root.name}> is never closed`),
    };
  }

  /** A record reaches to its end tag; without one, to the next record or the end of its parent. */
  private frameRecord(input: Window, token: Token): Found | undefined {
    if (token.kind === "empty") return { end: token.end };
    // A stray start tag may leave a parent open whose end tag every record holds.
    const around = this.open.at(-1);
    const parent = /^(leader|\w+field)$/.test(around?.localName ?? "") ? undefined : around?.name;
    return this.frameUntil(input, token.end, (at, closes) => {
      const name = [token.name, closes ? parent : undefined].find((candidate) =>
        hasName(input.bytes, at, candidate),
      );
      return name === undefined ? undefined : closes && name === token.name ? "after" : "before";
    });
  }

  /** Fields without a record's start tag reach to where a record starts or ends. */
  private frameOrphan(input: Window): Found | undefined {
    const parent = this.open.at(-1)?.name;
    return this.frameUntil(input, input.start + 1, (at, closes) => {
      if (closes && hasName(input.bytes, at, parent)) return "before";
      const isRecord = /^([^\s<>:]+:)?record[\s>]/.test(utf8Text(input.bytes, at, at + 40));
      return isRecord ? (closes ? "after" : "before") : undefined;
    });
  }

  /** `judge` sees where each tag's name starts, and says on which side of that tag the frame ends. */
  private frameUntil(
    input: Window,
    from: number,
    judge: (at: number, closes: boolean) => "before" | "after" | undefined,
  ): Found | undefined {
    const { bytes, final } = input;
    for (let at = bytes.indexOf(LESS_THAN, from); at >= 0; at = bytes.indexOf(LESS_THAN, at + 1)) {
      const section = sectionAt(bytes, at);
      if (section) {
        if (standsAt(bytes, at, "<?xml ")) return { end: at };
        const end = this.endOfSection(
          input,
          section.close,
          at + section.open.length,
          at + SECTION_REACH,
        );
        if (end >= 0) {
          if (section.kind !== "comment" || !holdsComment(bytes, at, end)) at = end - 1;
        } else if (!final && at + SECTION_REACH + section.close.length > bytes.length)
          return undefined;
        continue;
      }
      const closes = bytes[at + 1] === SLASH;
      const side = judge(at + (closes ? 2 : 1), closes);
      if (side === "before") return { end: at };
      if (side === "after") {
        const end = tokenAt(bytes, at)?.end;
        if (end !== undefined) return { end };
      }
    }
    if (!final) return undefined;
    // The record's own message tells of the cut, so the elements around it need none.
    this.open.length = 0;
    return { end: bytes.length };
  }

  /** `endOf`, without searching the same bytes for each of many records that leave a section open. */
  private endOfSection(
    { bytes, revision }: Window,
    close: string,
    from: number,
    limit: number,
  ): number {
    const known = this.searched.get(close);
    const isKnown = known?.revision === revision && known.from <= from;
    const end = endOf(bytes, close, isKnown ? Math.max(from, known.to) : from, limit);
    if (end < 0) this.searched.set(close, { revision, from, to: limit });
    return end;
  }
}

/** XML allows no `--` in a comment. One that holds another's start was left open, and took that one's end. */
function holdsComment(bytes: Uint8Array, start: number, end: number): boolean {
  return endOf(bytes, "<!--", start + "<!--".length, end - "<!-->".length + 1) >= 0;
}

function hasName(bytes: Uint8Array, at: number, name: string | undefined): boolean {
  if (name === undefined || !standsAt(bytes, at, name)) return false;
  const next = bytes[at + name.length]!;
  return next === GREATER_THAN || next === SLASH || next <= 0x20;
}

function withDeclarations(
  prefixes: ReadonlyMap<string, string>,
  attributes: ReadonlyMap<string, string>,
): ReadonlyMap<string, string> {
  const declared = [...attributes].filter(([name]) => /^xmlns(:|$)/.test(name));
  if (declared.length === 0) return prefixes;
  return new Map([
    ...prefixes,
    ...declared.map(([name, value]) => [name.slice(6), value] as const),
  ]);
}

function stray(message: string, end: number): Found {
  return { end, fault: new MarcError("BAD_XML", message) };
}

function excerpt({ bytes, start }: Window, end: number): string {
  return quote(utf8Text(bytes, start, Math.min(end, start + 200)).trim());
}
