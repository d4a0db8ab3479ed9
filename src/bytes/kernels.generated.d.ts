/** What scripts/generate-kernels.js compiles from wasm/, in base64. */
export const binary: string;
