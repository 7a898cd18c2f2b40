import { InputError } from "../model/input-error.js";

/** A fault in how a claim is written, which no other case would mend. It ends the run. */
export class MalformedClaim extends InputError {}
