// Runs the jobs of the page's worker as the page does, without a browser.
import { encode, MarcRecord } from "marchub";
import { marc } from "marchub/testing";
import { LoadedInput } from "../../page/loaded-input.js";
import { writeFindings } from "../../page/worker/download/write-findings.js";
import { write } from "../../page/worker/download/write.js";
import { read } from "../../page/worker/read/read.js";
import { view } from "../../page/worker/view.js";

export const book = (id, title = "Owls") => marc`
  =001  b${id}
  =245  00$a${title}
`;
export const books = (from, count = 1) => Array.from({ length: count }, (_, at) => book(from + at));
export const mrc = (records, options?) => Buffer.from(encode(records, "iso2709", options));
export const filesOf = (files) =>
  Object.entries(files).map(([name, data]) => new File([data], name));

export async function all(answers) {
  const list = [];
  for await (const answer of answers) list.push(structuredClone(answer));
  return list;
}

export async function load(files, settings = {}) {
  const loaded = new LoadedInput();
  for await (const answer of read({ files: filesOf(files), ...settings }))
    loaded.add(structuredClone(answer));
  return loaded;
}

/** The numbers of the records in each of a job's groups. */
export async function marked(answers) {
  const numbers = {};
  for (const { groups } of await all(answers))
    for (const mark of groups) (numbers[mark.key] ??= []).push(...mark.numbers);
  return numbers;
}

export async function written(loaded, output = "iso2709", { only, ...more } = {}) {
  const { files, notices } = loaded;
  const request = { ...loaded.records(only), output, files, notices, rules: true, ...more };
  const result = await (output.startsWith("findings") ? writeFindings : write)(request, () => {});
  return { ...result, bytes: Buffer.from(await result.blob.arrayBuffer()) };
}

export async function viewOf(loaded, number, script?, tables = {}) {
  const steps = script && { script, tables: filesOf(tables) };
  return (await all(view({ ...loaded.records([number]), rules: true, steps })))[0];
}

/** Edits a record by hand. `change` gets it as it was read, and returns it changed; null deletes it. */
export async function edit(loaded, number, change) {
  const { read } = await viewOf(loaded, number);
  const { leader, fields } = change ? change(MarcRecord.from(read)) : read;
  loaded.edits.set(number, read, { record: { leader, fields }, isDeleted: !change });
}
