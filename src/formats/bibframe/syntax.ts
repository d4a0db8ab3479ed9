/** What the four syntaxes share. */
import { memo, type Node, PREFIXES, type Term } from "../../crosswalks/bibframe/graph.js";

export interface Syntax {
  readonly header?: string;
  readonly separator?: string;
  readonly footer?: string;
  /** Writes all that a Work leads to. `label` is unique to the record, and may start a blank node's. */
  write(work: Node, label: () => string): string;
}

export const prefixed = memo((term) => (term.includes(":") ? term : `bf:${term}`));

export function expanded(term: Term): string {
  const [prefix, name] = prefixed(term).split(":");
  return PREFIXES[prefix!]! + name!;
}

/** Text in double quotes. Turtle and N-Triples have every escape that JSON writes. */
export function quoted(text: string): string {
  return /["\\\t\n\r]/.test(text) ? JSON.stringify(text) : `"${text}"`;
}

export function isReference(node: Node): boolean {
  return node.isEmpty && node.types.length === 0;
}

/** A line end, and the indent for a depth. */
export const NEW_LINES = Array.from({ length: 32 }, (_, depth) => `\n${"  ".repeat(depth)}`);
