/** Edit steps: the script with its tables, and a run that only counts. */
import { savedText } from "../../src/hub/saved-text.js";
import { MarcError } from "../../src/model/diagnostic.js";
import { packedEquals } from "../../src/model/packed/index.js";
import { type MarcRecord, packedOf } from "../../src/model/record.js";
import { ScriptError } from "../../src/steps/edit/parser.js";
import { Script } from "../../src/steps/edit/script.js";
import { parseTable } from "../../src/steps/edit/table.js";
import type { GroupUpdate, JobInput, Steps } from "../messages.js";
import { groupRecords } from "./groups.js";

/** Throws a `ScriptError` at the first fault. */
export async function compile({ script, tables }: Steps): Promise<Script> {
  const contents = await Promise.all(tables.map((file) => file.arrayBuffer().catch(() => {})));
  const table = (path: string) => {
    // A browser knows a file by its name alone.
    const at = tables.findIndex(({ name }) => name === path.replace(/.*[\\/]/, ""));
    const content = contents[at];
    if (content) return parseTable(savedText(new Uint8Array(content)).text);
    const fault = at < 0 ? "choose this file" : "this file has changed, so choose it again";
    throw new MarcError("BAD_OPTION", `${fault} under “Tables for lookup”`);
  };
  return new Script(script, { table });
}

/** For findings: the box for steps shows their fault, and until it is mended they do not count. */
export async function compileIfSound(steps: Steps | undefined): Promise<Script | undefined> {
  try {
    return steps && (await compile(steps));
  } catch (error) {
    if (error instanceof ScriptError) return undefined;
    throw error;
  }
}

/** The record that findings are about: as the steps leave it, or as it is if they give none. */
export function resultOf(script: Script | undefined, record: MarcRecord | undefined) {
  const result = script && record && attempt(script, record);
  return result instanceof MarcError ? record : (result ?? record);
}

/** The edited record; undefined if the steps leave it out; or why they cannot be done on it. */
export function attempt(script: Script, record: MarcRecord): MarcRecord | MarcError | undefined {
  try {
    return script.run(record);
  } catch (error) {
    if (error instanceof MarcError) return error;
    if (!(error instanceof RangeError)) throw error;
    return new MarcError("RECORD_TOO_LARGE", `the record is too large to edit: ${error.message}`);
  }
}

export async function* dryRun(request: JobInput<"dryRun">): AsyncGenerator<GroupUpdate> {
  const script = await compile(request.steps);
  // A step that changes nothing is listed too.
  const groups = script.steps.map(({ line, text }) => ({
    key: `${line}`,
    label: text,
    numbers: [],
  }));
  yield { progress: 0, groups };
  yield* groupRecords(request, ({ record }, addTo) => {
    if (!record) return;
    script.touched.fill(0);
    const result = attempt(script, record);
    script.touched.forEach((count, at) => count > 0 && addTo(groups[at]!.key));
    if (result instanceof MarcError) addTo("failed", () => `Fails: ${result.message}`, "error");
    else if (!result) addTo("rejected");
    else if (isChanged(record, result)) addTo("changed");
    else return;
    addTo("touched");
  });
}

/** One step may undo another. Unlike `equals`, this counts the labels of the charset too. */
export function isChanged(before: MarcRecord, after: MarcRecord): boolean {
  return (
    before !== after &&
    (before.leader !== after.leader || !packedEquals(packedOf(before), packedOf(after)))
  );
}
