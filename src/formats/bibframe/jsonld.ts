/** JSON-LD: one graph with its context inline, and a Work on each line. */
import { memo, Node, PREFIXES, type Term, type Value } from "../../crosswalks/bibframe/graph.js";
import { prefixed, quoted, type Syntax } from "./syntax.js";

const nameOf = memo((term) => `"${prefixed(term)}"`);

function nodeObject({ iri, types, properties, values }: Node): string {
  let text = iri === undefined ? "" : `"@id":"${iri}"`;
  if (types.length > 0)
    text += `${text && ","}"@type":${types.length > 1 ? `[${types.map(nameOf).join()}]` : nameOf(types[0]!)}`;
  // A key stands once, with all its values.
  const members = new Map<Term, string[]>();
  properties.forEach((property, n) => {
    const value = valueOf(values[n]!);
    if (!members.get(property)?.push(value)) members.set(property, [value]);
  });
  for (const [property, all] of members)
    text += `,${nameOf(property)}:${all.length > 1 ? `[${all.join()}]` : all[0]}`;
  return `{${text}}`;
}

function valueOf(value: Value): string {
  if (typeof value === "string") return quoted(value);
  if (value instanceof Node) return nodeObject(value);
  if (Array.isArray(value)) return `{"@list":[${value.map(nodeObject).join()}]}`;
  const kind = value.datatype ? `"@type":"${value.datatype}"` : `"@language":"${value.language}"`;
  return `{"@value":${quoted(value.text)},${kind}}`;
}

export const jsonld: Syntax = {
  header: `{"@context":${JSON.stringify(PREFIXES)},"@graph":[`,
  separator: ",",
  footer: "\n]}\n",
  write: (work) => `\n${nodeObject(work)}`,
};
