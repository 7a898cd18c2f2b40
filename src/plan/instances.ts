import { type InstanceInput, requireProblem } from "../certificates/open.js";
import type { Problem } from "../geometry/problem.js";
import { type PreparedInstance, prepareInstance } from "./prepare-instance.js";

export type InstanceSource = InstanceInput | string;

/** Reads and compiles a user's instances, as they are stated: a file may hold several. */
export async function compile(source: InstanceSource): Promise<Problem[]> {
  if (typeof source !== "string") return [requireProblem(source)];
  const { readInstances } = await import("../formats/read-files.js");
  const problems: Problem[] = [];
  readInstances(source, (instance) => problems.push(requireProblem(instance)));
  return problems;
}

/** The notes and the diagnosis of an instance from a file name that file. */
export function prepareAll(source: InstanceSource, problems: readonly Problem[]): PreparedInstance[] {
  return problems.map(prepareInstance).map((prepared, i) => {
    if (typeof source !== "string") return prepared;
    const name = problems.length > 1 ? `${source}, instance ${i + 1}` : source;
    const { notes, diagnosis } = prepared;
    return {
      ...prepared,
      notes: notes.map((note) => ({ ...note, source: name })),
      diagnosis: diagnosis && `${name}: ${diagnosis}`,
    };
  });
}

export async function prepare(sources: readonly InstanceSource[] = []): Promise<PreparedInstance[]> {
  return (await Promise.all(sources.map(async (source) => prepareAll(source, await compile(source))))).flat();
}
