import { workerData } from "piscina";
import { InputError } from "../model/input-error.js";
import { Catalogue } from "../plan/catalogue.js";
import { makePlan } from "../plan/plan.js";
import type { Totals } from "../results/totals.js";
import { BUILT_IN } from "../solver/built-in.js";
import { Batcher, type CaseRange } from "./batch.js";
import { buildSuite, type Job } from "./suite.js";

/** An error loses its class on the way between threads, and bad input must not be taken for a dead worker. */
export type WorkerReply = { totals: Totals } | { refusal: string };

const WORKER_SLICE_MS = 150;

const job: Job = workerData;
const suite = buildSuite(makePlan(job, await Catalogue.load(job.selection)), job);
const batcher = new Batcher(suite, BUILT_IN, WORKER_SLICE_MS);

export default async function work(span: CaseRange): Promise<WorkerReply> {
  try {
    return { totals: await batcher.run(span) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
