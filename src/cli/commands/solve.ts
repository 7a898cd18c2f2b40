import { describeBall } from "../../certificates/holder.js";
import { readInstance } from "../../formats/read-files.js";
import { TraceWriter } from "../../formats/trace-writer.js";
import { requireWritable } from "../../formats/write-file.js";
import { showNumber } from "../../numeric/digits.js";
import { wrap } from "../../report/terminal.js";
import { plural } from "../../report/wording.js";
import { describeWorst, type Solution, type SolveOptions, solve } from "../../solver/solve.js";
import { warn } from "../complain.js";
import { type Console, EXIT, interruptible, styleOf } from "../console.js";
import { printJson } from "../deliver.js";
import { type ControlFlags, controlFrom } from "../flags.js";

interface Flags extends ControlFlags, Pick<SolveOptions, "stepsize" | "iterations" | "tolerance" | "seed"> {
  trace?: string;
  json?: boolean;
}

const MOST_SHOWN = 300;

function describe(
  io: Console,
  { status, iterations, x, violation, evaluations, beta, L, region, diagnosis, worst }: Solution,
): string[] {
  const { paint, width } = styleOf(io);
  const where = region ? `, derived on ${describeBall(region)}` : "";
  const rest =
    x.length > MOST_SHOWN ? [`… ${(x.length - MOST_SHOWN).toLocaleString("en-US")} more, which --json prints`] : [];
  const label = { feasible: "feasible", budget: "out of steps", inconsistent: "inconsistent" }[status];
  return [
    `${paint(status === "feasible" ? "green" : "yellow", label)} after ${plural(iterations, "step")} and ${plural(evaluations, "evaluation")}`,
    ...[
      `x = [${[...x.slice(0, MOST_SHOWN).map((entry) => showNumber(entry, 10)), ...rest].join(", ")}]`,
      `violation = ${showNumber(violation)}`,
      `β = ${beta}, L = ${showNumber(L)}${where}`,
      ...(diagnosis ? [diagnosis] : []),
      ...(worst?.length ? [`Worst constraints: ${describeWorst(worst)}`] : []),
    ].flatMap((line) => wrap(line, width, "", "  ")),
  ];
}

/** Solves, and leaves the trace whole however that ends. */
function solveTraced(path: string, flags: Flags, signal: AbortSignal): Solution {
  const { stepsize, iterations, tolerance, seed, trace } = flags;
  if (trace !== undefined) requireWritable(trace);
  const writer = trace === undefined ? undefined : new TraceWriter(trace);
  const onIterate =
    writer &&
    ((x: number[]): void => {
      if (signal.aborted) throw signal.reason;
      writer.write(x);
    });
  try {
    return solve(readInstance(path), { control: controlFrom(flags), stepsize, iterations, tolerance, seed, onIterate });
  } finally {
    writer?.close();
  }
}

export default async function run(io: Console, [path]: string[], flags: Flags): Promise<number> {
  io.supervisor?.show(0, "solving");
  const solution = await interruptible(io, async (signal) => solveTraced(path, flags, signal));
  if (solution.warning !== undefined) warn(io, solution.warning);
  if (flags.json) printJson(io, solution);
  else io.stdout.write(`${describe(io, solution).join("\n")}\n`);
  return solution.status === "feasible" ? EXIT.holds : EXIT.inconclusive;
}
