/**
 * Walks the XML around the records: declarations, wrappers such as OAI-PMH and SRU, and documents
 * joined with `cat`. It checks that these nest, and finds where each record starts and ends, so
 * that an ill-formed record costs only itself. What is inside a record is the format's business.
 */
import { utf8Text } from "../../../model/bytes.js";
import { MarcError, quote } from "../../../model/diagnostic.js";
import type { ReadContext, ScannedFrame } from "../../codec.js";
import type { Input } from "../../format.js";
import { skipFiller } from "../text/lines.js";
import { Bounds, hasName, holdsComment } from "./bounds.js";
import { EmbeddedDocument, type EmbeddedRules } from "./embedded.js";
import { attributesOf, LESS_THAN, type Token, tokenAt } from "./markup.js";

export interface RecordRules {
  /** What the records are called in messages. */
  readonly kind: string;
  /** The local name of the element that holds a list of records. Default: `collection`. */
  readonly collection?: string;
  /**
   * Whether the element that `token` opens is a record; undefined to wait for more input.
   * `parent` is the local name of the element around it.
   */
  readonly isRecord: (
    token: Token,
    namespace: string,
    input: Input,
    parent?: string,
  ) => boolean | undefined;
  /** Whether the element is a part of a record, so that meeting it outside one means damage. */
  readonly isRecordPart?: (token: Token) => boolean;
  /**
   * The fast path, for the element at `input.start`. If `isProven` is false, `isRecord` has not
   * been asked, and the scan must take only what that would accept. "wait" asks for more input.
   */
  readonly scan?: (input: Input, isProven: boolean) => ScannedFrame | "wait" | undefined;
  /** With this, records are also read where an element holds them as text. */
  readonly embedded?: EmbeddedRules;
  /** Is shown each token around the records, which starts at `at`, as it is passed. */
  readonly checkToken?: TokenCheck | undefined;
}

/** `hasDoctype` tells whether a document type came before, which may have defined entities. */
export type TokenCheck = (
  token: Token,
  bytes: Uint8Array,
  at: number,
  context: ReadContext,
  hasDoctype: boolean,
) => void;

/** The prefixes in scope, each with its namespace. */
type Prefixes = ReadonlyMap<string, string>;

interface OpenElement {
  readonly name: string;
  readonly localName: string;
  readonly prefixes: Prefixes;
  hasRecords: boolean;
  hasChildren: boolean;
  isDeleted?: boolean;
}

interface SavedDocument {
  readonly open: (Omit<OpenElement, "prefixes"> & { prefixes: [string, string][] })[];
  readonly hasRecords: boolean;
  readonly sawRoot: boolean;
  readonly hasDoctype: boolean;
  readonly embedded?: string;
}

/** Roots that may rightly hold no record. */
const RESPONSES = ["OAI-PMH", "searchRetrieveResponse"];
/** Elements of OAI-PMH and SRU that each hold one record. */
export const RECORD_HOLDERS = ["metadata", "recordData"];

const NO_PREFIXES: Prefixes = new Map();
/** Caches the prefixes in scope by start tag. A wrapper may redeclare them for every record. */
const scopes = new Map<string, { readonly outer: Prefixes; readonly inner: Prefixes }>();
const MOST_SCOPES = 32;

export class XmlDocument {
  private readonly collection: string;
  private open: OpenElement[] = [];
  // A cut-off record has its own error, so the elements around it are dropped without another.
  private readonly bounds = new Bounds(() => (this.open.length = 0));
  private hasRecords = false;
  private sawRoot = false;
  private hasDoctype = false;
  /** The element name that the fast path last took. Another such goes to it before tokenizing. */
  private scannedName: string | undefined;
  private readonly embedded: EmbeddedDocument | undefined;

  constructor(
    private readonly context: ReadContext,
    private readonly rules: RecordRules,
    /** Whether this is embedded as text in another document, whose charset then applies. */
    private readonly isInner = false,
  ) {
    this.collection = rules.collection ?? "collection";
    this.hasRecords = this.sawRoot = isInner;
    if (rules.embedded && !isInner)
      this.embedded = new EmbeddedDocument(
        context,
        rules.embedded,
        new XmlDocument(context, rules, true),
      );
  }

  save(): string {
    const { hasRecords, sawRoot, hasDoctype } = this;
    const open = this.open.map((element) => ({ ...element, prefixes: [...element.prefixes] }));
    return JSON.stringify({
      open,
      hasRecords,
      sawRoot,
      hasDoctype,
      embedded: this.embedded?.save(),
    });
  }

  restore(state: string): void {
    const { open, hasRecords, sawRoot, hasDoctype, embedded } = JSON.parse(state) as SavedDocument;
    this.open = open.map((element) => ({ ...element, prefixes: new Map(element.prefixes) }));
    this.hasRecords = hasRecords;
    this.sawRoot = sawRoot;
    this.hasDoctype = hasDoctype;
    if (embedded !== undefined) this.embedded?.restore(embedded);
  }

  find(input: Input): ScannedFrame | undefined {
    const { embedded, rules } = this;
    for (;;) {
      if (embedded?.holder !== undefined) {
        const frame = embedded.find(input);
        if (frame) return this.noteRecord(frame);
        if (embedded.holder !== undefined) return undefined;
      }
      if (!skipFiller(input)) break;
      const { bytes, start } = input;
      if (bytes[start] === LESS_THAN && hasName(bytes, start + 1, this.scannedName)) {
        const frame = rules.scan!(input, false);
        if (frame) return frame === "wait" ? undefined : this.noteRecord(frame);
      }
      const token = tokenAt(bytes, start);
      if (!token) return input.final ? this.cutOff(input) : undefined;
      const outcome = this.readToken(token, input);
      if (outcome !== "next") return outcome;
      // An inner document's tokens have no place of their own in the input.
      if (!this.isInner) rules.checkToken?.(token, bytes, start, this.context, this.hasDoctype);
      this.hasDoctype ||= token.kind === "doctype";
      input.start = token.end;
    }
    if (!input.final) return undefined;
    return this.open.length > 0 || !this.sawRoot ? this.cutOff(input) : undefined;
  }

  /** Notes that the open elements hold a record. */
  private noteRecord(frame: ScannedFrame): ScannedFrame {
    for (const element of this.open) element.hasRecords = true;
    this.hasRecords = this.sawRoot = true;
    return frame;
  }

  /** Handles one token. Returns "next" to go on, undefined to wait, or a frame starting here. */
  private readToken(token: Token, input: Input): ScannedFrame | "next" | undefined {
    const parent = this.open.at(-1);
    switch (token.kind) {
      case "open":
      case "empty":
        return this.start(token, input);
      case "close":
        return this.close(token);
      case "instruction":
        return /^<\?xml\s/.test(token.source) ? this.declaration(token, input) : "next";
      case "text":
      case "cdata":
        if (parent && parent.localName !== this.collection)
          return this.wrapperText(parent, token, input);
        // Text taken from a web page is indented with no-break spaces.
        if (!utf8Text(input.bytes, input.start, token.end).trim()) return "next";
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

  /**
   * Handles `<?xml …?>`. Inside an open element, it starts a new document if a similar root
   * follows, and the old one is cut off. Otherwise an exporter has only repeated it.
   */
  private declaration(token: Token, input: Input): ScannedFrame | "next" | undefined {
    const [root] = this.open;
    if (root) {
      let next: Token | undefined = token;
      do next = tokenAt(input.bytes, next.end);
      while (next && /^(text|comment|doctype)$/.test(next.kind));
      if (!next && !input.final) return undefined;
      const isList = next?.localName === this.collection && root.localName === this.collection;
      if (next?.kind !== "close" && (isList || next?.name === root.name))
        return this.cutOff(input, input.start);
    }
    const label = /\sencoding\s*=\s*(["'])(.*?)\1/.exec(token.source)?.[2];
    if (!this.isInner && (!root || label !== undefined)) this.context.declareCharset(label);
    return "next";
  }

  private start(token: Token, input: Input): ScannedFrame | "next" | undefined {
    const { rules, embedded } = this;
    const { name, localName } = token;
    const parent = this.open.at(-1);
    if (rules.isRecordPart?.(token)) {
      const frame = this.bounds.ofOrphan(input, parent?.name);
      return frame && this.noteRecord(frame);
    }
    const prefixes = withDeclarations(parent?.prefixes ?? NO_PREFIXES, token.source);
    const namespace = prefixes.get(name === localName ? "" : name.slice(0, -localName.length - 1));
    const isEmbedded =
      !!embedded && token.kind === "open" && embedded.isIn(token, input, parent?.localName);
    if (isEmbedded === undefined) return undefined;
    const isRecord =
      !isEmbedded && rules.isRecord(token, namespace ?? "", input, parent?.localName);
    if (isRecord === undefined) return undefined;
    if (isRecord) {
      const scanned = rules.scan?.(input, true);
      if (scanned === "wait") return undefined;
      if (scanned) this.scannedName = name;
      const frame = scanned ?? this.bounds.ofRecord(input, token, parent);
      return frame && this.noteRecord(frame);
    }
    if (isEmbedded) embedded.holder = localName;
    if (parent) parent.hasChildren = true;
    this.sawRoot = true;
    this.context.checkDepth(
      this.open.push({ name, localName, prefixes, hasRecords: false, hasChildren: false }),
    );
    if (localName === "header" && attributesOf(token.source).get("status") === "deleted") {
      if (parent) parent.isDeleted = true;
      this.context.note(
        "DELETED_RECORD",
        "the response marks a record as deleted, and holds no data for it",
      );
    }
    const code =
      localName === "error" && parent?.localName === "OAI-PMH"
        ? attributesOf(token.source).get("code")
        : undefined;
    const closed = token.kind === "empty" ? this.close(token) : "next";
    if (code === undefined || code === "noRecordsMatch") return closed;
    return this.noRecords(`the OAI-PMH server answered with the error ${quote(code)}`, token.end);
  }

  private close(token: Token): ScannedFrame | "next" {
    if (this.open.at(-1)?.name !== token.name) {
      const depth = this.open.findLastIndex(({ name }) => name === token.name);
      if (depth < 0) return stray(`the end tag </${token.name}> has no start tag`, token.end);
      const unclosed = this.open.splice(depth)[1]!;
      return stray(`the element <${unclosed.name}> is never closed`, token.end);
    }
    const element = this.open.pop()!;
    if (element.hasRecords || element.isDeleted) return "next";
    const { localName, hasChildren } = element;
    const parent = this.open.at(-1)?.localName;
    const lacks = `holds no ${this.rules.kind}`;
    if (
      parent === "record" &&
      RECORD_HOLDERS.includes(localName) &&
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

  private wrapperText(parent: OpenElement, token: Token, input: Input): ScannedFrame | "next" {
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
  private noRecords(message: string, end: number): ScannedFrame {
    const fault = new MarcError("NOT_MARC", message);
    if (!this.hasRecords) throw fault;
    return { end, fault };
  }

  private cutOff(input: Input, end = input.bytes.length): ScannedFrame {
    const last = this.open.at(-1);
    if (!this.sawRoot)
      throw new MarcError(
        "NOT_MARC",
        `the input holds no XML element, and so no ${this.rules.kind}`,
      );
    this.open.length = 0;
    if (!last)
      return stray(`the text ${excerpt(input, end)} stands after the end of the document`, end);
    return {
      end,
      fault: new MarcError("CUT_OFF", `the document is cut off: <${last.name}> is never closed`),
    };
  }
}

function withDeclarations(outer: Prefixes, tag: string): Prefixes {
  if (!tag.includes("xmlns")) return outer;
  const known = scopes.get(tag);
  if (known?.outer === outer) return known.inner;
  const inner = new Map(outer);
  for (const [name, value] of attributesOf(tag))
    if (/^xmlns(:|$)/.test(name)) inner.set(name.slice(6), value);
  if (scopes.size >= MOST_SCOPES) scopes.clear();
  scopes.set(tag, { outer, inner });
  return inner;
}

function stray(message: string, end: number): ScannedFrame {
  return { end, fault: new MarcError("BAD_XML", message) };
}

function excerpt({ bytes, start }: Input, end: number): string {
  return quote(utf8Text(bytes, start, Math.min(end, start + 200)).trim());
}
