/** Runs one kind of job in a worker. A new job replaces the current one, even an endless one. */
import { byId } from "./dom.js";
import type { Failure, JobInput, JobName, JobResult, Reply } from "./messages.js";

/** How long a new job waits for the last, in milliseconds, before that one's worker is replaced. */
const CANCEL_TIMEOUT = 400;

// A `file:` page cannot start a worker from another file. One from a blob inherits the page's CSP.
const script = URL.createObjectURL(
  new Blob([JSON.parse(byId("worker").textContent) as string], { type: "text/javascript" }),
);

/** Any worker can do any job, and starting one takes long. */
const idle: Worker[] = [];
const MOST_IDLE = 4;

export interface Listener<Name extends JobName> {
  answer(answer: JobResult<Name>): void;
  end(failure: Failure | undefined): void;
}

interface PendingJob<Name extends JobName> {
  readonly given: JobInput<Name>;
  readonly listener: Listener<Name>;
}

export class JobRunner<Name extends JobName> {
  /** Present while a job is at hand. */
  private worker: Worker | undefined;
  /** Undefined once the job at hand is unwanted. */
  private listener: Listener<Name> | undefined;
  private waiting: PendingJob<Name> | undefined;
  private deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly name: Name) {}

  run(given: JobInput<Name>, listener: Listener<Name>): void {
    this.cancel();
    this.waiting = { given, listener };
    if (!this.worker) this.next();
  }

  /** Nothing more is heard of earlier jobs. */
  cancel(): void {
    this.listener = this.waiting = undefined;
    if (this.worker) this.deadline ??= setTimeout(() => this.end(false), CANCEL_TIMEOUT);
  }

  private next(): void {
    if (!this.waiting) return;
    const { given, listener } = this.waiting;
    const worker = (this.worker = idle.pop() ?? new Worker(script));
    [this.listener, this.waiting] = [listener, undefined];
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("answer" in data) this.listener?.answer(data.answer as JobResult<Name>);
      else this.end(true, data.end ?? undefined);
    };
    worker.onerror = ({ message }) => {
      const reason = message || "it may be too old, or have a policy against workers";
      this.end(false, { message: `this browser cannot run the page's worker: ${reason}` });
    };
    worker.postMessage({ name: this.name, given });
  }

  private end(isFinished: boolean, failure?: Failure): void {
    const { listener } = this;
    const worker = Object.assign(this.worker!, { onmessage: null, onerror: null });
    if (isFinished && idle.length < MOST_IDLE) idle.push(worker);
    else worker.terminate();
    clearTimeout(this.deadline);
    this.worker = this.listener = this.deadline = undefined;
    this.next();
    listener?.end(failure);
  }
}
