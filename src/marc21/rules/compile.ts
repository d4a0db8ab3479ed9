/**
 * Checks an Avram schema and turns it into rules. Schemas in circulation follow several versions of
 * the language, so the older spellings (`historical-codes`, `repeatableContent`) are read as well.
 */
import { MarcError, quote } from "../../model/diagnostic.js";
import { describeValue, isList, isTag } from "../../model/field.js";

export interface Codes {
  /** Each code, and whether it is obsolete. */
  readonly listed: ReadonlyMap<string, boolean>;
  /** Numbers of one width, from codes such as `001-999`. */
  readonly ranges: readonly { low: string; high: string; isObsolete: boolean }[];
  /** Set if a value is a sequence of codes of this width. */
  readonly flagWidth?: number;
}

export interface ValueRule {
  readonly codes?: Codes;
  readonly pattern?: RegExp;
  readonly positions: readonly PositionRule[];
}

export interface PositionRule extends ValueRule {
  readonly range: string;
  readonly start: number;
  readonly end: number;
}

/** The rule for a subfield, and the core of that for a field. */
export interface ElementRule extends ValueRule {
  readonly isRepeatable: boolean;
  readonly isRequired: boolean;
  readonly isObsolete: boolean;
}

export interface Schedule<Rule> {
  readonly rules: ReadonlyMap<string, Rule>;
  readonly required: readonly string[];
}

export interface FieldRule extends ElementRule {
  readonly ind1?: ValueRule;
  readonly ind2?: ValueRule;
  readonly subfields?: Schedule<ElementRule>;
  readonly types: ReadonlyMap<string, ValueRule>;
}

export type Rules = Schedule<FieldRule>;

/** A value in the schema, with the path to it for messages. */
class Node {
  constructor(
    readonly value: unknown,
    private readonly path = "",
    readonly key = "",
    private readonly parent?: Node,
  ) {}

  get root(): Node {
    return this.parent?.root ?? this;
  }

  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  get(key: string): Node {
    const object = this.object();
    const value = Object.hasOwn(object, key) ? object[key] : undefined;
    return new Node(value, `${this.path}/${key}`, key, this);
  }

  children(): Node[] {
    return this.isAbsent ? [] : Object.keys(this.object()).map((key) => this.get(key));
  }

  /** Schemas written from Perl have 0 and 1 for booleans. */
  flag(key: string): boolean {
    const node = this.get(key);
    if (node.isAbsent || node.value === false || node.value === 0) return false;
    if (node.value === true || node.value === 1) return true;
    throw node.mustBe("true or false");
  }

  mustBe(what: string): MarcError {
    return this.error(`must be ${what}, not ${describeValue(this.value)}`);
  }

  error(problem: string): MarcError {
    return new MarcError("BAD_RULES", `bad Avram schema: ${this.path || "it"} ${problem}`);
  }

  private object(): Readonly<Record<string, unknown>> {
    const { value } = this;
    if (typeof value !== "object" || value === null || isList(value))
      throw this.mustBe("an object");
    return value as Record<string, unknown>;
  }
}

export function compileRules(schema: unknown): Rules {
  const root = new Node(schema);
  if (root.get("fields").isAbsent) throw root.get("fields").mustBe("an object of fields by tag");
  return schedule(root, "fields", fieldRule);
}

function schedule<Rule extends ElementRule>(
  owner: Node,
  name: string,
  compile: (definition: Node) => Rule,
): Schedule<Rule> {
  const rules = new Map<string, Rule>();
  for (const node of formerly(owner, name)) {
    rules.set(node.key, { ...compile(node), isObsolete: true, isRequired: false });
  }
  for (const node of owner.get(name).children()) rules.set(node.key, compile(node));
  return { rules, required: [...rules.keys()].filter((key) => rules.get(key)!.isRequired) };
}

function formerly(owner: Node, name: string): Node[] {
  return ["historical", "deprecated"].flatMap((word) => owner.get(`${word}-${name}`).children());
}

function fieldRule(node: Node): FieldRule {
  if (!isTag(node.key)) throw node.error("is not named by a tag of three characters");
  const types = node.get("types").children();
  return {
    ...elementRule(node),
    ind1: indicatorRule(node.get("indicator1")),
    ind2: indicatorRule(node.get("indicator2")),
    subfields: node.get("subfields").isAbsent
      ? undefined
      : schedule(node, "subfields", elementRule),
    types: new Map(types.map((type) => [type.key, valueRule(type)])),
  };
}

function elementRule(node: Node): ElementRule {
  return {
    ...valueRule(node),
    isRepeatable: node.flag("repeatable"),
    isRequired: node.flag("required"),
    isObsolete: node.flag("deprecated"),
  };
}

function indicatorRule(node: Node): ValueRule | undefined {
  if (node.value === undefined) return undefined;
  if (node.value === null) return valueRule(new Node({ codes: { " ": {} } }));
  return typeof node.value === "string" ? { codes: codes(node), positions: [] } : valueRule(node);
}

function valueRule(node: Node): ValueRule {
  const flags = node.get("flags");
  const areFlags = !flags.isAbsent || node.flag("repeatableContent");
  return {
    codes: codes(flags.isAbsent ? node.get("codes") : flags, formerly(node, "codes"), areFlags),
    pattern: pattern(node.get("pattern")),
    positions: node
      .get("positions")
      .children()
      .map(positionRule)
      .sort((a, b) => a.start - b.start),
  };
}

function positionRule(node: Node): PositionRule {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(node.key) ?? [];
  const [start, end] = [Number(first), Number(last) + 1];
  if (!(start < end)) throw node.error(`is not named by a position or range, such as "35-37"`);
  return { ...valueRule(node), range: node.key, start, end };
}

function codes(node: Node, former: Node[] = [], areFlags = false): Codes | undefined {
  const current = resolve(node).children();
  if (current.length === 0) return undefined;
  const listed = new Map(former.map(({ key }) => [key, true]));
  for (const code of current) {
    listed.set(code.key, typeof code.value !== "string" && code.flag("deprecated"));
  }
  const ranges = [...listed].flatMap(([code, isObsolete]) => {
    const [, low, high] = /^(\d+)-(\d+)$/.exec(code) ?? [];
    return low && high && low.length === high.length ? { low, high, isObsolete } : [];
  });
  const width = current.reduce((least, { key }) => Math.min(least, key.length || 1), Infinity);
  return { listed, ranges, flagWidth: areFlags ? width : undefined };
}

/** A name that the schema does not define refers to a list kept elsewhere, and goes unchecked. */
function resolve(node: Node): Node {
  if (typeof node.value !== "string") return node;
  const lists = node.root.get("codelists");
  const list = lists.isAbsent ? lists : lists.get(node.value);
  return list.isAbsent ? list : list.get("codes");
}

function pattern(node: Node): RegExp | undefined {
  if (node.isAbsent) return undefined;
  if (typeof node.value !== "string") throw node.mustBe("a string");
  try {
    return new RegExp(node.value, "su");
  } catch {
    throw node.error(`is not a regular expression: ${quote(node.value)}`);
  }
}
