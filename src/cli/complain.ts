import { InputError } from "../model/input-error.js";
import { continued, printable } from "../report/terminal.js";
import { EXIT, type Output } from "./console.js";

export function warn(io: Output, message: string): void {
  io.stderr.write(`fejer: warning: ${continued(message)}\n`);
}

/** Prints an error, and returns the exit status for it. That is never 1, which means a violation. */
export function complain(io: Output, error: unknown): number {
  const expected = error instanceof InputError || (error instanceof Error && error.name === "SilentSolver");
  // Anything else is a fault of ours or of a loaded file, and its stack says where.
  const text = expected ? continued(error.message) : printable(String((error as Error)?.stack ?? error));
  io.stderr.write(`fejer: ${text}\n`);
  return error instanceof InputError ? EXIT.badInput : EXIT.inconclusive;
}
