/** One harvest: the request for ListRecords, and what becomes of each record of the answer. */
import { utf8Text } from "../model/bytes.js";
import { type Diagnostic, MarcError, quote } from "../model/diagnostic.js";
import { errorWithRemedy, remedy, withRemedy } from "../model/remedy.js";
import { redactUrl } from "./url.js";
import { boundOf, datestampOf, toSeconds } from "./datestamp.js";
import { Repository, tokenIn } from "./oai-pmh.js";
import type { RemoteOptions } from "./options.js";
import { chunksOfPage, type Page, type PageSource, type RecordCheck } from "./page.js";
import { startOfData, wrapperOf } from "./record-part.js";
import type { ProtocolResponse } from "./response.js";
import type { RecordPart } from "./splitter.js";
import { elementsAt, textAt, textOf } from "./xml.js";

/** The options of `harvest`. */
export interface HarvestOptions extends RemoteOptions {
  /** Only the records of this set. */
  readonly set?: string | undefined;
  /** Only those changed on or after this day or time, such as `"2026-01-31"`. Days are in UTC. */
  readonly since?: string | Date | undefined;
  /** Only those changed on or before it. */
  readonly until?: string | Date | undefined;
  /** The `metadataPrefix`. Default: that of the server's MARC format. */
  readonly prefix?: string | undefined;
  /** Receives each record that the server marks as deleted. A promise is awaited. Without it, one note counts them. */
  readonly onDeleted?: ((identifier: string, datestamp: string) => unknown) | undefined;
}

/** The namespaces of MARC's XML forms, the best first. */
const NAMESPACES = [/loc\.gov\/MARC21\/slim/i, /\/marcxchange-v/i, /\/oai_marc\b/];
/** Where several formats have one namespace, these prefixes come first. */
const USUAL_PREFIXES = ["marc21", "marcxml", "marc"];

export class Harvester implements PageSource {
  readonly repository: Repository;
  readonly progress = { count: 0, total: undefined as number | undefined };
  deleted = 0;
  /** Once the list has come whole: the date from which the next one misses nothing. */
  nextSince: string | undefined;
  /** The first record of the latest page. */
  private openingOfPage = "";
  private readonly since: string | undefined;
  private readonly until: string | undefined;

  constructor(
    address: string | { readonly href: string },
    private readonly options: HarvestOptions,
  ) {
    this.repository = new Repository(address, options);
    [this.since, this.until] = [boundOf("since", options.since), boundOf("until", options.until)];
    if (this.since && this.until && this.since > this.until)
      throw new MarcError(
        "BAD_OPTION",
        `the harvest would start at ${this.since}, after its end at ${this.until}`,
      );
  }

  async *pages(): AsyncGenerator<Page, void> {
    const { repository, since, until, progress } = this;
    const { set, prefix: metadataPrefix = await this.marcPrefix() } = this.options;
    const hasSeconds = (since ?? until) !== undefined && (await repository.hasSeconds());
    const asked = (datestamp?: string) => (hasSeconds ? datestamp : datestamp?.replace(/T.*/, ""));
    const request = {
      metadataPrefix,
      set,
      from: asked(since),
      until: asked(until),
    };
    let first: ProtocolResponse | undefined;
    let endsEmpty = false;
    for (const { response, parts } of repository.list("ListRecords", request)) {
      first ??= response;
      const start = progress.count;
      yield {
        name: response.name,
        isMarc: this.options.prefix === undefined,
        chunks: chunksOfPage(parts, (record) => {
          if (progress.count === start) this.checkAdvance(record, response);
          return this.take(record, response);
        }),
      };
      const token = tokenIn(response.envelope!, "ListRecords");
      endsEmpty = progress.count === start;
      progress.total = Number(textOf(token, "@completeListSize")) || progress.total;
    }
    this.finish(first!, endsEmpty);
  }

  private async marcPrefix(): Promise<string> {
    const { base, policy } = this.repository;
    const formats = await this.repository.formats();
    const place = { file: redactUrl(base.href) };
    const prefixes = NAMESPACES.map((pattern) =>
      formats.filter(({ namespace }) => pattern.test(namespace)),
    )
      .find((found) => found.length > 0)
      ?.map(({ prefix }) => prefix);
    if (!prefixes) {
      const offered = formats.map(({ prefix }) => prefix).join(", ") || "none";
      const problem = `no format of the server has a MARC namespace; it offers ${offered}`;
      throw errorWithRemedy(
        "SERVER_ERROR",
        problem,
        remedy("{option} chooses one", "prefix"),
        place,
      );
    }
    const usual = USUAL_PREFIXES.map((name) =>
      prefixes.find((prefix) => prefix.toLowerCase() === name),
    );
    const chosen = usual.find(Boolean) ?? prefixes[0]!;
    if (prefixes.length > 1) {
      const message = `of the MARC formats ${prefixes.join(", ")}, ${chosen} is harvested`;
      const note = { code: "SEVERAL_FORMATS", severity: "info", message } as const;
      policy.accept([withRemedy(note, remedy("{option} chooses another", "prefix"))], place);
    }
    return chosen;
  }

  /** A server that never moves on may yet give a new token each time. */
  private checkAdvance({ bytes }: RecordPart, response: ProtocolResponse): void {
    const { count, total = Infinity } = this.progress;
    const opening = utf8Text(bytes);
    if (opening === this.openingOfPage && count >= total)
      throw response.error(
        "SERVER_ERROR",
        `the server repeats a page, after the ${total} records that it announced`,
      );
    this.openingOfPage = opening;
  }

  /** Counts a record, and is the `RecordCheck` for it. */
  private take(record: RecordPart, response: ProtocolResponse): ReturnType<RecordCheck> {
    const recordNumber = ++this.progress.count;
    const hasData = startOfData(record) !== "";
    // Few headers have a status, which spares parsing the others.
    if (hasData && !/\sstatus\s*=/.test(utf8Text(record.bytes, 0, record.dataStart)))
      return undefined;
    const [header = {}] = elementsAt(wrapperOf(record), "header");
    const identifier = textAt(header, "identifier");
    if (textOf(header, "@status").toLowerCase() === "deleted") {
      return () => {
        this.deleted++;
        return this.options.onDeleted?.(identifier, textAt(header, "datestamp"));
      };
    }
    if (hasData) return undefined;
    const fault = new MarcError(
      "SERVER_ERROR",
      `${quote(identifier)} has no metadata, and is not marked as deleted`,
    );
    return () => this.repository.skip(fault, { file: response.name, recordNumber }, record);
  }

  /** `endsEmpty` is whether the last page had no record. */
  private finish(first: ProtocolResponse, endsEmpty: boolean): void {
    const { repository, until } = this;
    const { count, total = 0 } = this.progress;
    const report = (found: Diagnostic) =>
      repository.policy.accept([found], { file: redactUrl(repository.base.href) });
    repository.finish(count);
    // The size may be an estimate. A list that also ends in an empty page has more likely broken off.
    const isBroken = count < total && endsEmpty;
    if (count < total) {
      const severity = isBroken ? "warning" : "info";
      report({
        code: "MORE_RECORDS",
        severity,
        message: `the server announced ${total} records, and its list ended after ${count}`,
      });
    }
    if (this.deleted > 0 && !this.options.onDeleted) {
      const message = `the server marks ${this.deleted} of its records as deleted; onDeleted receives them`;
      report({ code: "DELETED_RECORD", severity: "info", message });
    }
    const began = isBroken ? undefined : startOf(first);
    this.nextSince = began && until && until < began ? until : began;
  }
}

/** When the server began an answer, by its own clock. It may have dated it only after a long search. */
function startOf({ envelope, duration }: ProtocolResponse): string | undefined {
  // A time without a zone is in UTC, as the protocol demands.
  const dated = datestampOf(textAt(envelope!, "responseDate").replace(/(?<=:\d\d:\d\d)$/, "Z"));
  return dated && toSeconds(Date.parse(dated) - Math.floor(duration) * 1000);
}
