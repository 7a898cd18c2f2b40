import { type Command, InvalidArgumentError } from "commander";
import { ACCEPTS } from "../model/accepts.js";
import type { SelectionOptions } from "../plan/options.js";

/** Flags that several commands share. Their ranges are checked by the library, which names the limit. */

export function toNumber(text: string): number {
  const value = Number(text);
  if (text.trim() !== "" && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Expected a number.");
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function toShard(text: string): { index: number; count: number } {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
}

export function toExpectation(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, id, reason] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (reason !== undefined) return { ...earlier, [id]: reason };
  throw new InvalidArgumentError('Expected ID=REASON, such as solver-steps="uses momentum".');
}

function toSetting(text: string, earlier: SelectionOptions["set"] = {}): SelectionOptions["set"] {
  const [, name, values = ""] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  const ends = values.split("..");
  const [min, max] = ends.map((end) => (end.trim() === "" ? Number.NaN : Number(end)));
  // Three dots would be read as two and a decimal point.
  if (ends.length > 2 || values.includes("...") || !Number.isFinite(min) || !Number.isFinite(max ?? min))
    throw new InvalidArgumentError("Expected NAME=VALUE or NAME=MIN..MAX, such as relaxation=0.1..1.9.");
  return { ...earlier, [name.trim()]: max === undefined ? min : { min, max } };
}

export function withInstanceFlags(command: Command): Command {
  return command
    .optionsGroup("Generated instances:")
    .option("--seed <n>", "the seed (default: a fresh one)", toNumber)
    .option("--family <id>", "draw from this family only (repeatable)", collect)
    .option("--no-extremal", "leave out the families built to press a bound")
    .option("--accepts <class>", `${ACCEPTS.join(", ")} (default: any)`)
    .option("--min-dimension <n>", "the least n and m (default: 1)", toNumber)
    .option("--max-dimension <n>", "the largest n and m (default: 8)", toNumber)
    .option("--max-constraints <n>", "the most constraints a side (default: 8)", toNumber)
    .option("--beta <order>", "give every instance this Hölder order", toNumber);
}

export function withCaseFlags(command: Command): Command {
  return withInstanceFlags(command)
    .option("--control <kind>", "use this control only (repeatable)", collect)
    .option("--iterations <n>", "steps a case (default: varied)", toNumber)
    .option("--set <name=value>", "fix a solver's parameter, or narrow it to MIN..MAX (repeatable)", toSetting);
}

export function withLoadFlag(command: Command): Command {
  return command.option("--load <file>", "use the claims and families that this file exports (repeatable)", collect);
}

export function withConjectureFlags(command: Command): Command {
  return command
    .option("--conjecture <formula>", 'check this inequality, such as "V(k+1) <= V(k)" (repeatable)', collect)
    .option("--assuming <condition>", "a hypothesis or a formula that it assumes (repeatable)", collect);
}

export function withRoundingFlag(command: Command): Command {
  return command.option("--plain-rounding", "the solver does not factorise A, so allow it plain rounding only");
}

export function withSolverFlags(command: Command): Command {
  command
    .optionsGroup("The solver (default: the built-in one):")
    .option("--solver <module>", "a TypeScript or JavaScript file")
    .option("--solver-cmd <command>", "a shell command that speaks protocol 1")
    .option("--timeout <seconds>", "its time limit for one case (default: 10)", toNumber)
    .option("--converges", "also hold it to reaching any tolerance, given steps enough");
  return withRoundingFlag(command);
}

export function withControlFlags(command: Command, kinds: string): Command {
  return command
    .option("--control <kind>", kinds)
    .option("--alpha <share>", "α of the most-violated control (default: 1)", toNumber)
    .option("--stepsize <number>", "λ, below 1/max(1, ‖A‖²)", toNumber);
}

export function withJsonFlag(command: Command): Command {
  return command.option("--json", "print the result as JSON, and nothing else");
}

export function withReportFlags(command: Command): Command {
  return withJsonFlag(command.optionsGroup("Reports:"))
    .option("--html <file>", "also write a page that works offline")
    .option("--junit <file>", "also write JUnit XML");
}

export function withOutFlags(command: Command): Command {
  return command
    .option("--out <dir>", "where counterexamples are kept (default: .fejer)")
    .option("--no-save", "neither save counterexamples nor run saved ones");
}
