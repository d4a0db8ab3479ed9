// Servers on loopback, and the command run beside them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { argsOf } from "./examples.js";
import { cliPath } from "./files.js";

/** Serves until the test ends. `handle` gets the parsed URL, the response and the request. */
export async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, "http://host");
    requests.push({
      url,
      query: Object.fromEntries(url.searchParams),
      headers: request.headers,
      time: Date.now(),
    });
    handle(url, response, request);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/`, requests, server };
}

/** Sends the start of a body, and then breaks the connection. */
export function breakOff(response, start: string | Uint8Array) {
  response.write(start, () => response.destroy());
}

/** Runs a program without blocking this thread, whose servers have to answer it. */
export async function runAsync(program: string, args: string[], options = {}) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const [out, err] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  const [status] = await once(child, "close");
  const bytes = Buffer.concat(out);
  return { status, bytes, out: String(bytes), err: String(Buffer.concat(err)) };
}

export const marchubAsync = (args: string[], options?) =>
  runAsync(process.execPath, [cliPath, ...args], options);

export const escaped = (text: string) =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A small record as MARCXML. */
export const marcXml = (id, title = "Owls") =>
  `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000   4500</leader><controlfield tag="001">${id}</controlfield><datafield tag="245" ind1="0" ind2="0"><subfield code="a">${title}</subfield></datafield></record>`;

export async function idsOf(records) {
  const ids = [];
  for await (const record of records) ids.push(record.value("001"));
  return ids;
}

export const range = (count: number, first = 1) =>
  Array.from({ length: count }, (_, at) => String(first + at));

/** Runs a command's examples from its help, with `url` in place of their server. */
export async function runExamples({ examples }, url: string, cwd: string) {
  const results = [];
  for (const example of examples)
    results.push(await marchubAsync(argsOf(example.replace(/https:\S+/, url)), { cwd }));
  return results.map(({ status, err }) => [status, err]);
}
