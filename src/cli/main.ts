#!/usr/bin/env node
import { removeTemporaries } from "../node/files/output.js";
import { main } from "./program.js";

// The command prints no stack, and capturing one is most of what a bad record costs.
Error.stackTraceLimit = 0;

// A handler runs only between turns of the event loop, which a full pipe can hold up. So signals
// are caught only by runs that have temporary files to remove.
if (process.argv.some((arg) => /^(-\w*o|--output|--report|--rejects|split$)/.test(arg))) {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      removeTemporaries();
      process.kill(process.pid, signal);
    });
  }
}

// V8 keeps doubling its nursery in a long run, by 30 MB in all, though records die young and gain
// nothing by it. A V8 that lacks the flag would complain, so only versions known to have it get it.
if (parseInt(process.versions.node) <= 24) {
  const hold = async () =>
    (await import("node:v8")).setFlagsFromString("--semi-space-growth-factor=1");
  setTimeout(() => void hold(), 500).unref();
}

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
