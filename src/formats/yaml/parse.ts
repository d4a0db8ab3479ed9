/** Turns the YAML of one record into plain lists, objects and strings. No scalar is a number. */
import type { CST, Document } from "yaml";
import { MarcError, quote } from "../../model/diagnostic.js";
import type { ReadContext } from "../codec.js";
import yaml from "./yaml.lazy.js";

/** The library takes over a hundred times a text's size in memory. */
export const MOST_FOR_LIBRARY = 2 << 20;

/** `depth` is that of the lists and maps around the text. */
export function parseYaml(text: string, context: ReadContext, depth = 0): unknown {
  if (text.length > MOST_FOR_LIBRARY) {
    const rule = "YAML of more than 2 MB must be in block style, with each long value on one line";
    throw new MarcError("RECORD_TOO_LARGE", `${rule}; write it so, or as JSON`);
  }
  let documents: Document.Parsed[];
  try {
    // The library's check for repeated keys is quadratic, so `toValue` has its own.
    const composer = new (yaml().Composer)({ schema: "failsafe", uniqueKeys: false });
    documents = [...composer.compose(tokensOf(text, context, depth), true, text.length)];
  } catch (error) {
    throw error instanceof MarcError ? error : badYaml(`the YAML cannot be read: ${String(error)}`);
  }
  const [document, another] = documents;
  const [error] = document!.errors;
  if (error) {
    const line = text.slice(0, error.pos[0]).split("\n").length;
    throw badYaml(`the YAML is ill-formed in line ${line} of the record: ${error.message}`);
  }
  if (another) throw badYaml("a second YAML document starts inside the record");
  return toValue(document!.contents);
}

/** Checks the depth while parsing, before anything recurses. */
function* tokensOf(text: string, context: ReadContext, depth: number): Generator<CST.Token> {
  const { Lexer, Parser } = yaml();
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the current scalar.
    context.checkDepth(depth + parser.stack.length - 2);
  }
  yield* parser.end();
}

function toValue(node: unknown): unknown {
  const { isAlias, isMap, isScalar, isSeq } = yaml();
  if (isAlias(node))
    throw badYaml(`the alias ${quote(`*${node.source}`)} is not expanded; write its value out`);
  if (isSeq(node)) return node.items.map(toValue);
  if (isMap(node)) {
    const entries = new Map<string, unknown>();
    for (const pair of node.items) {
      const key = toValue(pair.key);
      if (typeof key !== "string") throw badYaml("a key is a list or a map, and not a string");
      if (entries.has(key)) throw badYaml(`the key ${quote(key)} is repeated`);
      entries.set(key, toValue(pair.value));
    }
    return Object.fromEntries(entries);
  }
  if (!isScalar(node)) return "";
  if (node.tag?.endsWith("binary")) throw badYaml("a value is binary data, and not text");
  return node.source ?? "";
}

function badYaml(message: string): MarcError {
  return new MarcError("BAD_YAML", message);
}
