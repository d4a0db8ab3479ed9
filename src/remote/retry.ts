/** Decides whether a failed request is repeated, and waits until it may be. */
import type { Signal } from "../formats/options.js";
import type { Policy } from "../hub/policy.js";
import { whole } from "../model/option-values.js";
import { errorOf, withOutcome } from "../model/remedy.js";
import { RequestError } from "./http.js";
import type { RemoteOptions } from "./options.js";

const DEFAULT_RETRIES = 5;
/** In seconds: the longest wait of our own choice, and the longest that a server may ask for. */
const [LONGEST_BACKOFF, LONGEST_WAIT] = [60, 3600];

export class Retrier {
  /** A server that has never answered and cannot be reached is most likely misspelled. */
  hasAnswered = false;
  private readonly retries: number;

  constructor(
    private readonly options: RemoteOptions,
    private readonly policy: Policy,
  ) {
    this.retries = whole("retries", options.retries, 0) ?? DEFAULT_RETRIES;
  }

  /** Throws the error if there is to be no further try. `tries` counts those that have failed. */
  async wait(error: unknown, tries: number): Promise<void> {
    if (!(error instanceof RequestError)) throw error;
    const { kind, retryAfter, diagnostic } = error as RequestError;
    if (kind === "final" || (kind === "unreachable" && !this.hasAnswered)) throw error;
    const giveUp = (outcome: string) => errorOf(withOutcome(diagnostic, outcome));
    if (tries > this.retries)
      throw tries > 1 ? giveUp(`that was the last of ${tries} tries`) : error;
    const seconds = secondsIn(retryAfter) ?? Math.min(2 ** (tries - 1), LONGEST_BACKOFF);
    if (seconds > LONGEST_WAIT)
      throw giveUp(`it asks for a wait of ${seconds} s, so try again later`);
    const message = `${diagnostic.message}; trying again in ${seconds} s`;
    this.policy.accept([{ code: "RETRY", severity: "info", message }], diagnostic);
    await sleep(seconds, this.options.signal);
  }
}

/** `Retry-After` is a number of seconds, or a date. */
function secondsIn(retryAfter: string | null | undefined): number | undefined {
  if (!retryAfter) return undefined;
  if (/^\d+(\.\d+)?$/.test(retryAfter)) return Number(retryAfter);
  const due = /^[a-z]{3}/i.test(retryAfter) ? Date.parse(retryAfter) : NaN;
  return Number.isNaN(due) ? undefined : Math.max(1, Math.ceil((due - Date.now()) / 1000));
}

async function sleep(seconds: number, signal: Signal | undefined): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, seconds * 1000);
    signal?.addEventListener("abort", wake);
  });
}
