import { workerData } from "piscina";
import { runBatch, type Span } from "../engine/batch.js";
import type { Totals } from "../engine/totals.js";
import { InputError } from "../model/input-error.js";
import { BUILT_IN } from "../solver/built-in.js";
import { buildSuite } from "./suite.js";

/** An error loses its class on the way between threads, and bad input must not be taken for a dead worker. */
export type WorkerReply = { totals: Totals } | { refusal: string };

const suite = await buildSuite(workerData);

export default async function work(span: Span): Promise<WorkerReply> {
  try {
    return { totals: await runBatch(suite, BUILT_IN, span) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
