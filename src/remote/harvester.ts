/** One harvest: the request for ListRecords, and what becomes of each record of the answer. */
import { utf8Text } from "../model/bytes.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { errorWithRemedy, remedy, withRemedy } from "../model/remedy.js";
import { shownAddress } from "./address.js";
import { chunksOfPage, openingOf, type Page, type PageSource, wrapperOf } from "./client.js";
import { boundOf, datestampOf, toSeconds } from "./datestamp.js";
import { Repository } from "./oai-pmh.js";
import type { RemoteOptions } from "./options.js";
import type { ServerResponse } from "./response.js";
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
  /** Receives each record that the server marks as deleted. Without it, one note counts them. */
  readonly onDeleted?: ((identifier: string, datestamp: string) => void) | undefined;
}

/** The namespaces of MARC's XML forms, the best first. */
const NAMESPACES = [/loc\.gov\/MARC21\/slim/i, /\/marcxchange-v/i, /\/oai_marc\b/];
/** Where several formats have one namespace, these prefixes come first. */
const USUAL_PREFIXES = ["marc21", "marcxml", "marc"];

export class Harvester implements PageSource {
  readonly repository: Repository;
  readonly progress = { count: 0, total: undefined as number | undefined };
  deleted = 0;
  /** Once the harvest has come to its end: the date from which the next one misses nothing. */
  nextSince: string | undefined;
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
    const length =
      (since ?? until) && (await repository.hasSeconds()) ? undefined : "YYYY-MM-DD".length;
    const request = {
      metadataPrefix,
      set,
      from: since?.slice(0, length),
      until: until?.slice(0, length),
    };
    let first: ServerResponse | undefined;
    for (const { response, parts } of repository.list("ListRecords", request)) {
      first ??= response;
      yield {
        name: response.name,
        chunks: chunksOfPage(parts, (record) => this.check(record, response)),
      };
      const [token] = elementsAt(response.envelope!, "ListRecords/resumptionToken");
      progress.total = Number(textOf(token, "@completeListSize")) || progress.total;
    }
    this.finish(first!);
  }

  private async marcPrefix(): Promise<string> {
    const { base, policy } = this.repository;
    const formats = await this.repository.formats();
    const place = { file: shownAddress(base.href) };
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

  private check(record: RecordPart, response: ServerResponse): (() => void) | undefined {
    const recordNumber = ++this.progress.count;
    const hasData = openingOf(record) !== "";
    // Few headers have a status, which spares parsing the others.
    if (hasData && !/\sstatus\s*=/.test(utf8Text(record.bytes, 0, record.dataStart)))
      return undefined;
    const [header = {}] = elementsAt(wrapperOf(record), "header");
    const identifier = textAt(header, "identifier");
    if (textOf(header, "@status").toLowerCase() === "deleted") {
      return () => {
        this.deleted++;
        this.options.onDeleted?.(identifier, textAt(header, "datestamp"));
      };
    }
    if (hasData) return undefined;
    const fault = new MarcError(
      "SERVER_ERROR",
      `${quote(identifier)} has no metadata, and is not marked as deleted`,
    );
    return () => this.repository.policy.skip(fault, { file: response.name, recordNumber });
  }

  private finish({ envelope, duration, name }: ServerResponse): void {
    const { policy } = this.repository;
    const { count, total = 0 } = this.progress;
    const note = (code: string, message: string) =>
      policy.accept([{ code, severity: "info", message }], { file: name });
    // The protocol lets the size be an estimate.
    if (count < total)
      note(
        "MORE_RECORDS",
        `the server announced ${total} records, and its list ended after ${count}`,
      );
    if (this.deleted > 0 && !this.options.onDeleted)
      note(
        "DELETED_RECORD",
        `the server marks ${this.deleted} of its records as deleted; onDeleted receives them`,
      );

    // The server may have searched as soon as it was asked, and dated its answer only at the end.
    const answered = datestampOf(
      textAt(envelope!, "responseDate").replace(/(?<=:\d\d:\d\d)$/, "Z"),
    );
    const asked = answered && toSeconds(Date.parse(answered) - Math.floor(duration) * 1000);
    this.nextSince = asked && this.until && this.until < asked ? this.until : asked;
  }
}
