// What scripts/generate-kernels.js compiles from assembly/, as binary-text.ts spells it. A bundler keeps only those in use.
export const iso2709: string;
export const xml: string;
export const json: string;
export const lines: string;
export const template: string;
export const recode: string;
