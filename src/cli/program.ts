/** Parses the command line, runs a command, and turns what happened into an exit code. */
import { getSystemErrorMap } from "node:util";
import { Command, CommanderError, type Option } from "commander";
import { version } from "../../package.json";
import { formatNames } from "../hub/table.js";
import { MarcError, quote, visible } from "../model/diagnostic.js";
import { isClosedPipe } from "../node/files/system-errors.js";
import { formats } from "../node/formats.js";
import { isBadData, isSystemError } from "../pipeline/errors.js";
import { isHttpUrl, redactUrl } from "../remote/url.js";
import type { CommandSpec } from "./command.js";
import { COMMAND_GROUPS, DESCRIPTION, EXIT_CODES } from "./commands/index.js";
import { type Flags, inHelpOrder } from "./flags.js";
import { describeForCommand, messageLine } from "./messages.js";
import { Run, usageError } from "./run.js";
import { columns, print, printErr } from "./terminal.js";

export async function main(args: readonly string[]): Promise<number> {
  let exitCode = 0;
  // Any message may quote an argument, and one that is a URL may hold a password.
  const urls = args.flatMap((arg) => /[a-z]+:\/\/.*/is.exec(arg) ?? []);
  const masked = (text: string) =>
    urls.reduce((all, url) => all.split(url).join(redactUrl(url)), text);
  const program = new Command("marchub")
    .description(`marchub: ${DESCRIPTION}`)
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: printErr,
      outputError: (text) => printErr(`marchub: ${masked(text).replace(/[^\n]+/g, visible)}`),
    })
    .addHelpText("after", () => {
      const first = COMMAND_GROUPS.map(({ commands }) => commands[0]!.examples[0]!);
      return `${examplesHelp(first)}\n\nExit codes:\n${columns(EXIT_CODES, "  ").trimEnd()}`;
    });
  const addCommand = (spec: CommandSpec) => {
    const command = program.command(spec.name).summary(spec.summary).description(sentences(spec));
    for (const [syntax, meaning] of spec.operands) command.argument(syntax, meaning);
    // Only the command that runs, or whose help is asked for, needs its options made.
    if (args.includes(spec.name))
      for (const option of inHelpOrder(spec.options())) addOption(command, option);
    command.addHelpText(
      "after",
      () => `\nFormats:\n${formatsHelp()}\n${examplesHelp(spec.examples)}`,
    );
    command.action(async () => void (exitCode = await execute(spec, command.args, command.opts())));
  };
  for (const [at, { heading, commands }] of COMMAND_GROUPS.entries()) {
    program.commandsGroup(`${at === 0 ? "Commands:\n\n" : ""}${heading}:`);
    commands.forEach(addCommand);
  }
  program.commandsGroup("Help:").helpCommand(true);
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    printErr(messageLine("error", visible(masked(explain(error)))));
    if (error instanceof MarcError && error.code === "BAD_RESPONSE") return 2;
    return isSystemError(error) || (error instanceof MarcError && !isBadData(error)) ? 2 : 1;
  }
}

/**
 * Adds a flag, and warns if it is repeated with another value, since only the last counts. A flag
 * whose parser takes the earlier value gathers its repeats, and needs no warning.
 */
function addOption(command: Command, option: Option): void {
  command.addOption(option);
  if (option.parseArg?.length === 2 && !option.argChoices) return;
  let earlier: string | undefined;
  command.on(`option:${option.name()}`, (given: string | null | undefined) => {
    const value = given ?? "";
    if (earlier !== undefined && earlier !== value) {
      const fault = `${option.long} takes one value, so ${quote(earlier)} gives way to ${quote(value)}`;
      printErr(messageLine("warning", fault));
    }
    earlier = value;
  });
}

export function sentences({ summary, description }: CommandSpec): string {
  return `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.${description ? ` ${description}` : ""}`;
}

function formatsHelp(): string {
  return formatNames(formats)
    .replace(/(.{1,76})(?: |$)/g, "  $1\n")
    .trimEnd();
}

function examplesHelp(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`;
}

async function execute(spec: CommandSpec, operands: string[], flags: Flags): Promise<number> {
  if (spec.readsServer && !isHttpUrl(operands[0]))
    throw usageError(`${spec.name} takes a URL that starts with http:// or https://`);
  const run = new Run(flags, spec.inputs?.(operands) ?? operands);
  try {
    if (spec.operands.length > 0) await run.start(spec.output);
    await spec.run(run as Run<never>, operands);
    await run.finish();
  } catch (error) {
    await run.finish(error, isClosedPipe(error));
    if (!isClosedPipe(error)) throw error;
  }
  return run.exitCode;
}

function explain(error: unknown): string {
  if (error instanceof MarcError) return describeForCommand(error.diagnostic);
  if (!isSystemError(error)) return error instanceof Error ? error.message : String(error);
  const reason =
    error.code === "EISDIR"
      ? "it is a directory"
      : (getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.code);
  return `cannot ${["write", "mkdir"].includes(error.syscall) ? "write" : "read"} ${error.path ?? "the input"}: ${reason}`;
}
