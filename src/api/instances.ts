import { type PreparedInstance, prepareInstance } from "../engine/given.js";
import { type InstanceInput, openProblem } from "../problem/open.js";

/** An instance, or the path of its file. */
export type InstanceSource = InstanceInput | string;

/** Reads and prepares a user's instance. What is said about a file names it. */
export async function prepare(source: InstanceSource): Promise<PreparedInstance> {
  if (typeof source !== "string") return prepareInstance(openProblem(source));
  const { readInstance } = await import("../formats/read-files.js");
  const { notes, diagnosis, ...given } = prepareInstance(openProblem(readInstance(source)));
  return {
    ...given,
    notes: notes.map((note) => `${source}: ${note}`),
    diagnosis: diagnosis && `${source}: ${diagnosis}`,
  };
}
