#!/usr/bin/env node
import { useLargeSlabs } from "../model/packed/index.js";
import { freezeRecords } from "../model/record.js";
import { removeTemporariesOnSignals } from "../node/files/temporaries.js";
import { main } from "./program.js";
import { limitNursery } from "./v8-flags.js";

// The command prints no stack, and capturing one is most of what a bad record costs.
Error.stackTraceLimit = 0;

removeTemporariesOnSignals();
useLargeSlabs();
freezeRecords(false);
limitNursery();

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
