/** The worker, which does all the reading and writing. It serves one input, and is then replaced. */
import { formats } from "../../src/hub/full.js";
import type { Reply, Request, Source } from "../messages.js";
import { convert } from "./convert.js";
import { Shelf } from "./shelf.js";
import { survey } from "./survey.js";

const reply = (message: Reply) => postMessage(message);
const shelf = new Shelf();
let source: Source;

async function answer(request: Request): Promise<void> {
  switch (request.type) {
    case "read":
      source = request.source;
      return survey(source, shelf, (summary) => reply({ type: "summary", summary }));
    case "show": {
      const record = await shelf.get(request.number);
      return record && reply({ type: "record", record });
    }
    case "seek":
      return reply({ type: "found", number: shelf.seek(request.mark, request.after) });
    case "write": {
      const onProgress = (progress: number) => reply({ type: "writing", progress });
      return reply({ type: "written", result: await convert(source, request.format, onProgress) });
    }
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  answer(data).catch((error: unknown) => reply({ type: "failed", message: String(error) }));
});
reply({ type: "formats", formats: Object.keys(formats) });
