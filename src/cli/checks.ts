/** Turns `--rules` into a step. */
import { readFileSync } from "node:fs";
import { MarcError } from "../model/diagnostic.js";
import { buildStep, type StepPlan } from "../node/pipeline/plans.js";
import type { CheckPlan } from "../steps/check.js";
import { usageError } from "./run.js";

export async function checkPlan(name: string): Promise<StepPlan> {
  if (name === "structure" || name === "marc21") return { kind: "check", rules: name };
  const text = readFileSync(name, "utf8").replace(/^\ufeff/, "");
  let reason = "it holds no JSON object";
  try {
    const rules = JSON.parse(text) as CheckPlan["rules"];
    if (typeof rules === "object" && rules !== null) {
      await buildStep({ kind: "check", rules });
      return { kind: "check", rules };
    }
  } catch (error) {
    reason = error instanceof MarcError ? error.message : "it is not JSON";
  }
  throw usageError(
    `--rules takes marc21, structure or an Avram schema, and ${name} is none: ${reason}`,
  );
}
