import { type InstanceInput, openProblem } from "../certificates/open.js";
import { type PreparedInstance, prepareInstance } from "../engine/given.js";

/** An instance, or the path of its file. */
export type InstanceSource = InstanceInput | string;

/** Reads and prepares a user's instances: a file may hold several. What is said about a file names it. */
export async function prepare(source: InstanceSource): Promise<PreparedInstance[]> {
  if (typeof source !== "string") return [prepareInstance(openProblem(source))];
  const { readInstances } = await import("../formats/read-files.js");
  return readInstances(source).map((instance, i, all) => {
    const { notes, diagnosis, ...given } = prepareInstance(openProblem(instance));
    const name = all.length > 1 ? `${source}, instance ${i + 1}` : source;
    return {
      ...given,
      notes: notes.map((note) => `${name}: ${note}`),
      diagnosis: diagnosis && `${name}: ${diagnosis}`,
    };
  });
}
