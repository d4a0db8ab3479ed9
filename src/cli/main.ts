#!/usr/bin/env node
import { removeTemporaries } from "../node/output.js";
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

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
