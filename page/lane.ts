/** A worker for one kind of job. A new job overtakes the one at hand, even one that would never end. */
import { byId } from "./dom.js";
import type { Answer, Failure, Given, JobName, Reply } from "./messages.js";

/** How long a new job waits for the last, in milliseconds, before that one's worker is replaced. */
const PATIENCE = 400;

// A page from `file:` cannot start a worker from another file. One from a blob has the page's policy too.
const script = URL.createObjectURL(
  new Blob([JSON.parse(byId("worker").textContent) as string], { type: "text/javascript" }),
);

export interface Listener<Name extends JobName> {
  answer(answer: Answer<Name>): void;
  end(failure: Failure | undefined): void;
}

interface Job<Name extends JobName> {
  readonly given: Given<Name>;
  readonly listener: Listener<Name>;
}

export class Lane<Name extends JobName> {
  private worker: Worker | undefined;
  private isBusy = false;
  /** Undefined once the job at hand is unwanted. */
  private listener: Listener<Name> | undefined;
  private waiting: Job<Name> | undefined;
  private deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly name: Name) {}

  run(given: Given<Name>, listener: Listener<Name>): void {
    this.cancel();
    this.waiting = { given, listener };
    if (!this.isBusy) this.next();
  }

  /** Nothing more is heard of earlier jobs. */
  cancel(): void {
    this.listener = this.waiting = undefined;
    if (!this.isBusy) return;
    this.deadline ??= setTimeout(() => {
      this.close();
      this.next();
    }, PATIENCE);
  }

  close(): void {
    if (!this.worker) return;
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
  }

  private next(): void {
    const job = this.waiting;
    clearTimeout(this.deadline);
    this.deadline = this.waiting = undefined;
    this.listener = job?.listener;
    this.isBusy = job !== undefined;
    if (job) (this.worker ??= this.start()).postMessage({ name: this.name, given: job.given });
  }

  private start(): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("answer" in data) this.listener?.answer(data.answer as Answer<Name>);
      else this.end(data.end ?? undefined);
    };
    worker.onerror = ({ message }) => {
      const reason = message || "it may be too old, or have a policy against workers";
      this.close();
      this.end({ message: `this browser cannot run the page's worker: ${reason}` });
    };
    return worker;
  }

  private end(failure: Failure | undefined): void {
    const { listener } = this;
    this.next();
    listener?.end(failure);
  }
}
