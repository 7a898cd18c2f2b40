import type { InstanceOptions } from "../../generators/instances.js";
import type { SolverOptions } from "../adapters/open-runner.js";
import { CONTROLS, type Control, type ControlKind } from "../model/case.js";
import { InputError, requireOneOf } from "../model/input-error.js";
import type { SelectionOptions } from "../plan/options.js";
import { selectionIn } from "../plan/options.js";

/** From parsed flags to the library's options. */

export interface ClaimFlags {
  load?: string[];
  conjecture?: string[];
  assuming?: string[];
}

export interface SelectionFlags extends Omit<InstanceOptions, "families">, ClaimFlags, Pick<SelectionOptions, "set"> {
  seed?: number;
  family?: string[];
  control?: ControlKind[];
  iterations?: number;
}

export function selectionFrom(flags: SelectionFlags): SelectionOptions {
  const { seed, family: families, control: controls, conjecture: conjectures } = flags;
  return {
    seed,
    ...selectionIn({
      ...flags,
      families,
      controls,
      conjectures,
      extremal: flags.extremal === false ? false : undefined,
    }),
  };
}

export interface SolverFlags {
  solver?: string;
  solverCmd?: string;
  timeout?: number;
  converges?: boolean;
  plainRounding?: boolean;
}

export function solverFrom({ solver, solverCmd, timeout, converges, plainRounding }: SolverFlags): SolverOptions {
  if (solver !== undefined && solverCmd !== undefined) throw new InputError("give --solver or --solver-cmd, not both");
  return {
    timeout,
    converges,
    plainRounding,
    solver: solver !== undefined ? { module: solver } : solverCmd !== undefined ? { command: solverCmd } : undefined,
  };
}

export interface OutFlags {
  out?: string;
  save: boolean;
}

export function folderFrom({ out, save }: OutFlags, instances: readonly string[] = []): string | undefined {
  // A fault in a user's own instance would stay in the default folder, and fail every later check once it is mended.
  return save ? (out ?? (instances.length > 0 ? undefined : ".fejer")) : undefined;
}

export interface ControlFlags {
  control?: string;
  alpha?: number;
  window?: number;
  blockSize?: number;
}

export function controlFrom({ control = "most-violated", alpha, window, blockSize }: ControlFlags): Control {
  const kind = requireOneOf("control", control, CONTROLS);
  const own = {
    "most-violated": ["--alpha", alpha],
    intermittent: ["--window", window],
    blocks: ["--block-size", blockSize],
  };
  for (const [owner, [name, value]] of Object.entries(own)) {
    if (value !== undefined && owner !== kind)
      throw new InputError(`${name} goes with --control ${owner}, not ${kind}`);
  }
  if (kind === "most-violated") return { kind, alpha: alpha ?? 1 };
  if (kind === "intermittent") return { kind, s: window ?? 2 };
  return kind === "blocks" ? { kind, size: blockSize ?? 2 } : { kind };
}
