// Small programs that the benchmark runs as whole processes: node bench/programs.js BUILD NAME FILE
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";

const [build, name, ...args] = process.argv.slice(2);
const loadMarchub = () => createRequire(join(build, "package.json"))("marchub");

/** Calls `visit` with each line of a file, as cheaply as we know how. */
function eachLine(path, visit) {
  const fd = openSync(path);
  const buffer = Buffer.allocUnsafe(1 << 20);
  for (
    let kept = 0, size;
    (size = kept + readSync(fd, buffer, kept, buffer.length - kept)) > kept;
  ) {
    let start = 0;
    for (let end; (end = buffer.indexOf(10, start)) >= 0 && end < size; start = end + 1)
      visit(buffer.toString("utf8", start, end));
    kept = buffer.copy(buffer, 0, start, size);
  }
  closeSync(fd);
}

/** Times only `parse` or `validate`, and prints the seconds. */
function timePayloads(path, format, part) {
  const { validate } = loadMarchub();
  const spent = { parse: 0, validate: 0 };
  eachLine(path, (line) => {
    const start = performance.now();
    const payload = JSON.parse(line);
    const parsed = performance.now();
    if (part === "validate" && !validate(payload, format).valid) throw new Error("invalid payload");
    spent.parse += parsed - start;
    spent.validate += performance.now() - parsed;
  });
  console.error(`seconds ${spent[part] / 1000}`);
}

const programs = {
  "time-payloads": timePayloads,

  async "marchub-values"(path, way) {
    const { readRecords } = loadMarchub();
    let length = 0;
    const visit = (value) => (length += value.length);
    for await (const record of readRecords(createReadStream(path))) {
      if (way === "eachSubfield") record.eachSubfield(visit);
      else
        for (const { subfields = [] } of record.fields)
          for (const { value } of subfields) visit(value);
    }
    console.log(length);
  },

  async "marcjs-values"(path) {
    const { Marc } = (await import("marcjs")).default;
    let length = 0;
    const parser = Marc.createStream("Iso2709", "Parser");
    parser.on("data", (record) => {
      for (const field of record.fields)
        for (let at = 3; at < field.length; at += 2) length += field[at].length;
    });
    await pipeline(createReadStream(path), parser);
    console.log(length);
  },

  async "marcjs-xml"(path) {
    const { Marc } = (await import("marcjs")).default;
    await pipeline(
      createReadStream(path),
      Marc.createStream("Iso2709", "Parser"),
      Marc.createStream("Marcxml", "Formater"),
      process.stdout,
    );
  },
};

await programs[name](...args);
