/** Reading with the schemas on, for `marchub validate` and the page. */
import type { Codec, ReadContext } from "../formats/codec.js";
import { jsonDecoder } from "../formats/json/index.js";
import { readPayload } from "../formats/shared/payload/read.js";
import { jsonScan } from "../formats/shared/payload/scan.js";
import { entriesOf, type FormatTable } from "../hub/table.js";
import { type Diagnostic, MarcError, type Reporter } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import type { PayloadFormat } from "./checker.js";
import { recordErrors, schemaDiagnostic } from "./validate.js";

export interface ValidatingOptions {
  /** What to tell the user of a record in another dialect of JSON. Default: a command line. */
  readonly dialectAdvice?: string;
  /** Hears the reader's own warnings about a record, which the schema's faults replace. */
  readonly onRepair?: Reporter["warn"];
}

/** The table with JSON formats that report each schema fault as a SCHEMA diagnostic too. */
export function validating(table: FormatTable, options: ValidatingOptions = {}): FormatTable {
  const checked = (name: PayloadFormat): Codec => ({
    ...table[name]!,
    decoder(context) {
      const scan = jsonScan(context, { dialects: [name], onlyValid: true });
      const read = (value: unknown) => readChecked(value, name, context, options);
      return jsonDecoder(context, read, scan, table[name]!.framer?.(context));
    },
  });
  // JSON that looks like no record at all is still best explained by the schema.
  const detect: Codec["detect"] = (head, complete) =>
    table["marc-in-json"]!.detect(head, complete) || (complete && /^\s*[[{]/.test(head));
  return {
    ...Object.fromEntries(entriesOf(table).map((format) => [format.name, format])),
    "marc-in-json": { ...checked("marc-in-json"), detect },
    "marc-hash": checked("marc-hash"),
  };
}

function readChecked(
  value: unknown,
  name: PayloadFormat,
  context: ReadContext,
  { dialectAdvice, onRepair = () => {} }: ValidatingOptions,
): MarcRecord {
  const faults = recordErrors(value, name, "", dialectAdvice).map((fault): Diagnostic => {
    const tag = /^\/fields\/\d+\/(\w{3})(?:\/|$)/.exec(fault.path)?.[1];
    return { ...schemaDiagnostic(fault), ...(tag && { tag }) };
  });
  if (faults.length === 0) return readPayload(value, context);
  // The schema has said it all, so the reader's own complaints about this record are not repeated.
  const silent = Object.assign(Object.create(context) as ReadContext, {
    warn: onRepair,
    identify: (id: string) => context.identify(id),
  });
  try {
    return readPayload(value, silent);
  } catch (error) {
    if (!(error instanceof MarcError)) throw error;
    const last = faults.pop()!;
    throw new MarcError(last.code, last.message, last);
  } finally {
    for (const fault of faults) context.report(fault);
  }
}
