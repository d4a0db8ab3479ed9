#!/usr/bin/env node
import { useLargeSlabs } from "../model/packed/index.js";
import { removeTemporariesOnSignals } from "../node/files/temporaries.js";
import { main } from "./program.js";

// The command prints no stack, and capturing one is most of what a bad record costs.
Error.stackTraceLimit = 0;

removeTemporariesOnSignals();
useLargeSlabs();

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
