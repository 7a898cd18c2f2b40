import { RESERVED_NAMES } from "../formula/names.js";
import { type Path, showValue } from "../model/input-error.js";
import { MisdeclaredSolver } from "../solver/solver.js";

/** A solver's parameters and sequences become terms of formulas. */
export function requireFreeName(name: string, path: Path): void {
  if (!/^[A-Za-z]\w{0,62}$/.test(name)) {
    throw new MisdeclaredSolver(
      `a name must be a letter and then letters, digits or "_", got ${showValue(name)}`,
      path,
    );
  }
  if (RESERVED_NAMES.includes(name))
    throw new MisdeclaredSolver(
      `"${name}" is a built-in term of formulas. Rename it, to "my_${name}" for example`,
      path,
    );
}
