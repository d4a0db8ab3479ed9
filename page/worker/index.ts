/** The worker, which does one job at a time. The page may run several workers. */
import { describe, MarcError } from "../../src/model/diagnostic.js";
import { ScriptError } from "../../src/steps/edit/parser.js";
import {
  type Failure,
  type JobInput,
  type JobName,
  type JobResult,
  type Reply,
  tableOf,
} from "../messages.js";
import { forPage } from "../wording.js";
import { check } from "./check.js";
import { choices } from "./download/formats.js";
import { read } from "./read/read.js";
import { search } from "./search.js";
import { dryRun } from "./steps.js";
import { view } from "./view.js";
import { write } from "./download/write.js";
import { writeFindings } from "./download/write-findings.js";

type Answers<Name extends JobName> = Iterable<JobResult<Name>> | AsyncIterable<JobResult<Name>>;

const JOBS: { [Name in JobName]: (given: JobInput<Name>) => Answers<Name> } = {
  formats: () => [choices()],
  read,
  view,
  check,
  search,
  dryRun,
  async *write(request) {
    const job = tableOf(request.output)?.holds === "findings" ? writeFindings : write;
    yield await job(request, (progress) => reply({ answer: progress }));
  },
};

function reply(message: Reply): void {
  postMessage(message);
}

async function work<Name extends JobName>(name: Name, given: JobInput<Name>): Promise<void> {
  for await (const answer of JOBS[name](given)) reply({ answer });
}

function failureOf(error: unknown): Failure {
  if (error instanceof ScriptError) {
    const { problem, line, column } = error as ScriptError;
    return { message: problem, line, column };
  }
  if (error instanceof MarcError) return { message: describe(forPage(error.diagnostic)) };
  // This is how a browser says that it had no room for a blob.
  if (error instanceof DOMException && error.name === "NotReadableError")
    return { message: "the browser has run out of room; try a smaller file" };
  return { message: String(error) };
}

addEventListener("message", ({ data }: MessageEvent<{ name: JobName; given: never }>) => {
  work(data.name, data.given).then(
    () => reply({ end: null }),
    (error: unknown) => reply({ end: failureOf(error) }),
  );
});
