/** The work of `diff`: pairs the records of two files, and prints how they differ. */
import { isHttpUrl, redactUrl } from "../../remote/url.js";
import { createHash } from "node:crypto";
import { visible } from "../../model/diagnostic.js";
import { dataOf } from "../../model/packed/index.js";
import { type MarcRecord, packedOf } from "../../model/record.js";
import { compileComparison } from "../../steps/diff/diff.js";
import { formatDiff } from "../../steps/diff/format-diff.js";
import { compileKeys, type Key, type Sides, valuesOf } from "../../steps/keys/keys.js";
import { pairByKeys, pairByPosition } from "../../steps/keys/pairs.js";
import type { RecordWithOrigin } from "../../steps/keys/store.js";
import { type ChangeFlags, ChangeFiles } from "./diff-files.js";
import type { Flags } from "../flags.js";
import { deferKeepAndDrop } from "../outputs.js";
import type { Run } from "../run.js";
import { openStore } from "./stores.js";
import { paintDiff, plural, withCommas } from "../terminal.js";

export interface DiffFlags extends ChangeFlags {
  readonly by?: string;
  readonly byId?: boolean;
  readonly ignore?: string;
  readonly ignoreOrder?: boolean;
  readonly ignoreNormalization?: boolean;
}

/** For `--by-id` a missing 001 is a value too, so such records are paired in their order. */
const idOf = (record: MarcRecord) => [record.value("001")?.trim() ?? ""];
const BY_ID = [{ input: idOf, other: idOf }];

/** After this many pairs, signals and a slow reader get their turn. */
const PAIRS_IN_A_TURN = 2000;

export async function runDiff(run: Run<DiffFlags>): Promise<void> {
  const { byId, ignore, ignoreOrder, ignoreNormalization } = run.options;
  const files = await ChangeFiles.plan(run);
  // Records that are paired by position would be called deleted for having moved.
  const by = run.options.by ?? (files && !byId ? "001" : undefined);
  const keys = by === undefined ? undefined : compileKeys(by);
  const { diff, fieldKeysOf } = compileComparison({ ignore, ignoreOrder, ignoreNormalization });
  const { reading, transform } = deferKeepAndDrop(run);
  const contentOf = (record: MarcRecord) =>
    (ignore ?? ignoreOrder ?? ignoreNormalization)
      ? fieldKeysOf(transform.apply(record)).join("\n")
      : dataOf(packedOf(transform.apply(record)));
  const rounds = keys ? [contentHashKey(keys, contentOf), ...keys] : BY_ID;

  const names = run.inputs.map((name) => visible(isHttpUrl(name) ? redactUrl(name) : name));
  const a = recordsIn(run, run.inputs[0]!, reading);
  let unread = 0;
  const b = recordsIn(run, run.inputs[1]!, {
    ...reading,
    onDiagnostic(found) {
      if (found.severity === "error") unread++;
      reading.onDiagnostic?.(found);
    },
  });
  const pairs =
    (keys ?? byId) ? pairByKeys(a, b, rounds, () => openStore(run)) : pairByPosition(a, b);
  const trimmed = (side?: RecordWithOrigin) =>
    side && { ...side, record: transform.apply(side.record) };
  await run.openText({ decorate: paintDiff });
  const counts = { pairs: 0, changed: 0, onlyA: 0, onlyB: 0, withoutKey: 0 };
  try {
    for await (const [wholeFirst, wholeSecond] of pairs) {
      if (++counts.pairs % PAIRS_IN_A_TURN === 0)
        await run.drain().then(() => new Promise(setImmediate));
      const [first, second] = [trimmed(wholeFirst), trimmed(wholeSecond)];
      const differences = first && second && diff(first.record, second.record);
      files?.checkKeys([wholeFirst, wholeSecond], keys ?? BY_ID);
      if (files) await files.add([first, second], differences?.length !== 0);
      if (differences?.length === 0) continue;
      run.exitCode = 1;
      counts[differences ? "changed" : first ? "onlyA" : "onlyB"]++;
      const named = (wholeFirst ?? wholeSecond)!;
      const name = label(named, first && second);
      if (differences) run.print(`${name}\n${formatDiff(differences).trimEnd()}\n`);
      else run.print(`${first ? "-" : "+"} ${name} is only in ${names[first ? 0 : 1]}\n`);
      if (!differences && keys && !valuesOf(keys, first ? "input" : "other", named.record).length)
        counts.withoutKey++;
    }
  } finally {
    await Promise.all([a.return(), b.return()]);
  }
  const only = `${withCommas(counts.onlyA)} only in ${names[0]}, ${withCommas(counts.onlyB)} only in ${names[1]}`;
  if (run.exitCode !== 0) run.print(`\n${plural(counts.changed, "record")} changed, ${only}\n`);
  await run.drain();
  await files?.close(unread);
  if (counts.withoutKey > 0)
    run.summarize(
      `${plural(counts.withoutKey, "record")} had no key, and no equal in the other file\n`,
    );
}

/**
 * A key for the first round, which pairs records that have not changed. Otherwise one volume of a
 * set could be paired with another by their ISBN, and a record with no key with nothing.
 */
function contentHashKey(
  keys: readonly Key[],
  contentOf: (record: MarcRecord) => string | Uint8Array,
): Sides {
  const of = (side: keyof Sides) => (record: MarcRecord) => {
    const hash = createHash("sha1").update(valuesOf(keys, side, record).join());
    return [hash.update(contentOf(record)).digest().toString("base64", 0, 9)];
  };
  return { input: of("input"), other: of("other") };
}

function label({ record, origin }: RecordWithOrigin, other: RecordWithOrigin | undefined): string {
  const id = record.value("001");
  const [number, now = number] = [origin, other?.origin].map((each) => each?.place().recordNumber);
  const numbers = now === number ? number : `${number}, now ${now}`;
  return `record ${numbers}${id === undefined ? "" : ` (001 ${visible(id)})`}`;
}

async function* recordsIn(
  run: Run,
  input: string,
  reading: Flags,
): AsyncGenerator<RecordWithOrigin, void> {
  for await (const { origin, records } of run.batches(input, reading))
    for (const record of records) yield { record, origin };
}
