import type { SolverOptions } from "../adapters/open-runner.js";
import { shellQuote } from "../adapters/shell.js";
import type { Selection } from "./options.js";

export { shellQuote };

export function flag(name: string, ...values: (string | number | undefined)[]): string[] {
  // Joined where the value begins with a dash, so that it cannot be read as an option.
  return values.flatMap((value) =>
    value === undefined ? [] : String(value).startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, String(value)],
  );
}

export function pathArgument(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

/** A command with the solver and the loaded files added; none if the solver is an object, which no command can name. */
export function commandLine(
  words: readonly string[],
  { solver, timeout, converges, plainRounding, load = [] }: SolverOptions & { load?: readonly string[] },
): string | undefined {
  if (solver !== undefined && "solve" in solver) return undefined;
  const named =
    solver === undefined ? [] : "module" in solver ? flag("solver", solver.module) : flag("solver-cmd", solver.command);
  return [
    "npx",
    "fejer",
    ...words,
    ...named,
    ...(converges ? ["--converges"] : []),
    ...(plainRounding ? ["--plain-rounding"] : []),
    ...flag("timeout", timeout),
    ...flag("load", ...load),
  ]
    .map((word) => shellQuote(word))
    .join(" ");
}

export function allNames(items: readonly unknown[]): items is string[] {
  return items.every((item) => typeof item === "string");
}

/** The flags that choose the same cases; none if a family was given as an object. */
export function selectionFlags(selection: Selection): string[] | undefined {
  const { families = [], controls = [] } = selection;
  if (!allNames(families)) return undefined;
  const settings = Object.entries(selection.set ?? {}).map(
    ([name, to]) => `${name}=${typeof to === "number" ? to : `${to.min}..${to.max}`}`,
  );
  return [
    flag("family", ...families),
    flag("control", ...controls),
    flag("iterations", selection.iterations),
    flag("min-dimension", selection.minDimension),
    flag("max-dimension", selection.maxDimension),
    flag("max-constraints", selection.maxConstraints),
    flag("beta", selection.beta),
    flag("accepts", selection.accepts),
    flag("set", ...settings),
    selection.extremal === false ? ["--no-extremal"] : [],
  ].flat();
}

/** The commands that repeat what a run found. There is none where an option is an object, which no command can name. */
export class Repeat {
  constructor(private readonly options: Selection & SolverOptions) {}

  replay(file: string): string | undefined {
    return commandLine(["replay", pathArgument(file)], this.options);
  }

  /** A command that draws the same cases for one claim. */
  drawing(words: readonly string[], claim: string): string | undefined {
    const flags = selectionFlags(this.options);
    return flags && commandLine([...words, ...this.naming(claim), ...flags], this.options);
  }

  /** A conjecture is given alone, and so becomes the first. */
  private naming(claim: string): string[] {
    const { conjectures = [], assuming = [], load = [] } = this.options;
    const formula = conjectures.find((_, i) => claim === (i === 0 ? "conjecture" : `conjecture-${i + 1}`));
    if (formula === undefined) return flag("claim", claim);
    const alone = load.length > 0 ? flag("claim", "conjecture") : [];
    return [...flag("conjecture", formula), ...flag("assuming", ...assuming), ...alone];
  }
}
