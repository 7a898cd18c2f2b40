import type { Extra } from "../model/case.js";
import { MisdeclaredSolver } from "../solver/solver.js";
import { isGiven, isObject, numbersFrom } from "./misbehaved.js";
import { requireFreeName } from "./names.js";

/** Reads what a solver reports beside the iterates of one case. */
export class ExtraReader {
  private readonly firstSeen = new Map<string, { length: number; k: number }>();

  constructor(private readonly parameters: object = {}) {}

  /** Reads the `extra` sent with x_k. Anything but an object is ignored, since a solver may send fields of its own. */
  read(given: unknown, k: number): Extra | undefined {
    if (!isObject(given)) return undefined;
    let extra: Extra | undefined;
    for (const [name, value] of Object.entries(given)) {
      if (!isGiven(value)) continue;
      const entries = numbersFrom(value, `extra.${name}`);
      this.requireSameLength(name, entries.length, k);
      extra ??= {};
      extra[name] = entries.length === 1 ? entries[0] : entries;
    }
    return extra;
  }

  private requireSameLength(name: string, length: number, k: number): void {
    const first = this.firstSeen.get(name);
    if (first?.length === length) return;
    const path = ["the solver's extra"];
    if (first !== undefined) {
      const lengths = `${first.length} with x_${first.k} and ${length} with x_${k}`;
      throw new MisdeclaredSolver(`"${name}" changed its length within a case: it was ${lengths}`, path);
    }
    requireFreeName(name, path);
    if (Object.hasOwn(this.parameters, name))
      throw new MisdeclaredSolver(`"${name}" is the name of one of its parameters too. Rename one of them`, path);
    if (length === 0)
      throw new MisdeclaredSolver(`"${name}" is empty with x_${k}. Leave it out, or give it a value`, path);
    this.firstSeen.set(name, { length, k });
  }
}
