import { messageOf } from "../model/input-error.js";
import { withRunner } from "./open-runner.js";

/** Starts the solver that the first argument describes, and prints what the solver declares. See on-demand.ts. */

const answer = await withRunner(JSON.parse(process.argv[2]), async ({ info }) => ({ info })).catch((error) => ({
  refusal: messageOf(error),
}));
process.stdout.write(JSON.stringify(answer));
