/** One way to take items from an iterable or a stream, and to close it whatever it is doing. */

/** As much of a web `ReadableStream` as reading needs. */
export interface WebStream<Item> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Item | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Gives the next item, or undefined at the end. Only one call may be pending. */
export type Next<Item> = () => Promise<Item | undefined>;

/** Closes a source. It waits for that only if the source is idle and `isAborted` is not true. */
export type Close = (isAborted?: boolean) => Promise<void>;

/** The members that a source may have. A Node stream has `destroy`, and Node's `IncomingMessage` also `method`. */
interface Members<Item> extends WebStream<Item>, Iterable<Item>, AsyncIterable<Item> {
  readonly method: unknown;
  on(event: "error", listener: () => void): unknown;
  destroy(): void;
}

export const ignore = (): void => {};

/** The source is not touched before the first call. Each item goes through `check`. */
export function itemsOf<Given, Item>(
  given: Iterable<Given> | AsyncIterable<Given> | WebStream<Given>,
  check: (item: Given) => Item,
): [next: Next<Item>, close: Close] {
  const source = given as Partial<Members<Given>>;
  let reader: ReturnType<WebStream<Given>["getReader"]> | undefined;
  let iterator: Iterator<Given> | AsyncIterator<Given> | undefined;
  let isWaiting: boolean | undefined;
  let isDone: boolean | undefined;
  // A web stream's own iterator cannot cancel a pending read, and not every browser has one.
  const open = () =>
    (reader ??= source.getReader?.()) ??
    (iterator ??= source[Symbol.asyncIterator]?.() ?? source[Symbol.iterator]!());

  async function next() {
    open();
    isWaiting = true;
    const step = await (reader?.read() ?? iterator!.next());
    isDone = step.done;
    // As in `for await`, a list may hold promises.
    const item = (step.value instanceof Promise ? await step.value : step.value) as Given;
    isWaiting = false;
    return isDone ? undefined : check(item);
  }

  async function close(isAborted?: boolean) {
    open();
    // A stream that failed has already thrown its error from `read`.
    reader?.cancel().catch(ignore);
    reader?.releaseLock();
    if (isDone) return;
    // A Node stream's iterator closes it only between two reads. Like that iterator, this spares
    // the socket of a server's request, over which the answer has yet to go.
    if (source.on && source.destroy) {
      if (source.method) Reflect.set(source, "socket", null);
      source.on("error", ignore);
      source.destroy();
    }
    const closing = Promise.resolve(iterator?.return?.());
    if (isWaiting || isAborted) closing.catch(ignore);
    else await closing;
  }

  return [next, close];
}

/** Takes every item and keeps none, for the checks that reading makes. */
export async function readToEnd(items: AsyncIterable<unknown>): Promise<void> {
  for (const iterator = items[Symbol.asyncIterator](); !(await iterator.next()).done;);
}
