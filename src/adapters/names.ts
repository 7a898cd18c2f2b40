import { RESERVED_NAMES } from "../formula/names.js";
import { type Path, showValue } from "../model/input-error.js";
import { MisdeclaredSolver } from "../solver/solver.js";

/** A solver's parameters and sequences become terms of formulas, so their names must be valid and not yet taken. */
export function requireFreeName(name: string, path: Path): void {
  const refusal = (problem: string): Error => new MisdeclaredSolver(problem, path);
  if (!/^[A-Za-z]\w{0,62}$/.test(name))
    throw refusal(`a name must be a letter and then letters, digits or "_", got ${showValue(name)}`);
  if (RESERVED_NAMES.includes(name))
    throw refusal(`"${name}" is a built-in term of formulas. Rename it, to "my_${name}" for example`);
}
