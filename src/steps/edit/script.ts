/** A script: a step a line, checked whole, and then run on one record after another. */
import { bump, type Counts } from "../../model/counts.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import { nearest } from "../../model/nearest.js";
import type { MarcRecord } from "../../model/record.js";
import type { Step } from "../step.js";
import { Cursor, type Setting } from "./cursor.js";
import { Draft } from "./draft.js";
import { readAdd, readDelete, readUnique } from "./field-steps.js";
import { type Action, everywhere, type Row, type Scope, scopeOf } from "./scope.js";
import { readTest } from "./test.js";
import { readTransfer } from "./transfer.js";
import { readAffix, readLookup, readReplace, readSet } from "./value-steps.js";

/** Each reads what follows its word, up to any `where` or `if`. */
const STEPS: Record<string, (cursor: Cursor) => Action> = {
  delete: readDelete,
  add: readAdd,
  set: readSet,
  replace: readReplace,
  prefix: (cursor) => readAffix(cursor, "prefix"),
  suffix: (cursor) => readAffix(cursor, "suffix"),
  copy: (cursor) => readTransfer(cursor, false),
  move: (cursor) => readTransfer(cursor, true),
  lookup: readLookup,
  unique: readUnique,
  reject: () => () => undefined,
};

export interface ScriptStep {
  readonly line: number;
  /** As it was written. */
  readonly text: string;
  readonly run: (scope: Scope) => Draft | undefined;
}

export class Script {
  readonly steps: readonly ScriptStep[];
  /** For each step, how many records it has changed or left out. */
  readonly touched: number[];

  /** Throws a `ScriptError` at the first fault. */
  constructor(text: string, setting: Setting = {}) {
    const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
    this.steps = lines.flatMap((line, at) =>
      /^\s*(?:#|$)/.test(line) ? [] : readStep(new Cursor(line, at + 1, setting)),
    );
    this.touched = this.steps.map(() => 0);
  }

  /** Gives the very same record if no step changes it, and undefined if one rejects it. */
  run(record: MarcRecord, row?: Row): MarcRecord | undefined {
    let draft = Draft.of(record);
    for (let at = 0; at < this.steps.length; at++) {
      const step = this.steps[at]!;
      let result;
      try {
        result = step.run(scopeOf(draft, row));
      } catch (error) {
        if (!(error instanceof MarcError)) throw error;
        const { code, message, tag } = error.diagnostic;
        const problem = `the step on line ${step.line}, ${quote(step.text)}: ${message}`;
        throw new MarcError(code, problem, tag === undefined ? {} : { tag });
      }
      if (result !== draft) this.touched[at]!++;
      if (result === undefined) return undefined;
      draft = result;
    }
    return draft.record;
  }
}

function readStep(cursor: Cursor): ScriptStep {
  cursor.limitBraces();
  const names = Object.keys(STEPS);
  const name = names.find((word) => cursor.word(word));
  if (name === undefined) {
    const meant = nearest(/\S*/.exec(cursor.text.trim())![0], names);
    throw cursor.expected(`a step (${meant ? `perhaps ${meant}` : names.join(", ")})`);
  }
  const action = STEPS[name]!(cursor);
  let next = cursor.hasField ? `"where", "if"` : `"if"`;
  let [where, condition] = [everywhere, everywhere];
  if (cursor.word("where")) {
    if (!cursor.hasField) {
      const problem = `expected "if": "where" chooses among fields, and this step works on none`;
      throw cursor.error(problem, cursor.at - "where".length);
    }
    where = readTest(cursor);
    next = `"and", "or", "if"`;
  }
  if (cursor.word("if")) {
    cursor.hasField = false;
    condition = readTest(cursor);
    next = `"and", "or"`;
  }
  cursor.finish(`${next} or the end of the line`);
  return {
    line: cursor.line,
    text: cursor.text.slice(0, cursor.at).trim(),
    run: (scope) => (condition(scope) ? action(scope, where) : scope.draft),
  };
}

/** A script with all that it needs, as plain data. */
export interface EditPlan extends Pick<Setting, "name" | "controlTags"> {
  readonly script: string;
  readonly tables: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

/** Its counts are of the records that each step touched, under the step's line. */
export function editStep(plan: EditPlan): Step {
  const script = new Script(plan.script, { ...plan, table: (name) => plan.tables.get(name) });
  return {
    apply: (record) => script.run(record),
    takeCounts() {
      const counts: Counts = new Map();
      script.steps.forEach(({ line }, at) => bump(counts, String(line), script.touched[at]));
      script.touched.fill(0);
      return counts;
    },
  };
}
