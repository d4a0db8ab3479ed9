import { defineConfig } from "tsup";
import { ENTRIES } from "./scripts/entries.js";

// Only the types; scripts/bundle.js makes the code. For a package of ES modules tsup names "esm"
// types .d.ts, which in dist/ means CommonJS.
export default defineConfig({ entry: ENTRIES, format: "esm", dts: { only: true } });
