/** Joins the parts of the page to the worker. */
import { byId, onPress } from "./dom.js";
import { watchInput } from "./input.js";
import type { Reply, Request } from "./messages.js";
import { clearOutput, showWriting, showWritten } from "./output.js";
import { Pager } from "./pager.js";
import { clearSummary, showFailure, showSummary } from "./summary.js";

const to = byId<HTMLSelectElement>("to");
const send = (request: Request) => worker.postMessage(request);
const pager = new Pager(send);
let worker = startWorker();
let fileName = "";

watchInput((source, isNew) => {
  // A new worker stops the work on the last input, and frees all that it held.
  worker.onmessage = null;
  worker.terminate();
  worker = startWorker();
  const name = source.blob instanceof File ? source.blob.name : undefined;
  fileName = name ?? "records";
  clearSummary(name ?? "Pasted text");
  clearOutput();
  pager.reset(isNew);
  byId("output").hidden = true;
  if (isNew && name) byId("name").focus();
  send({ type: "read", source });
});

onPress("download", () => {
  clearOutput();
  showWriting(0);
  send({ type: "write", format: to.value });
});

function startWorker(): Worker {
  const started = new Worker("worker.js");
  started.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
  started.onerror = () => fail("the worker has stopped, or could not be fetched; reload the page");
  return started;
}

function receive(reply: Reply): void {
  switch (reply.type) {
    case "formats":
      if (to.length > 0) return;
      for (const list of [byId("from"), to])
        list.append(...reply.formats.toSorted().map((name) => new Option(name)));
      to.value = "marcxml";
      return;
    case "summary":
      byId("output").hidden = reply.summary.records === 0;
      showSummary(reply.summary);
      return pager.update(reply.summary);
    case "record":
      return pager.show(reply.record);
    case "found":
      return pager.go(reply.number);
    case "writing":
      return showWriting(reply.progress);
    case "written":
      return showWritten(reply.result, fileName);
    case "failed":
      return fail(reply.message);
  }
}

function fail(message: string): void {
  clearOutput();
  showFailure(message);
}
