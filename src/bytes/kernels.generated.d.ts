/** What scripts/generate-kernels.js compiles from wasm/, in hexadecimal. */
export const binary: string;
