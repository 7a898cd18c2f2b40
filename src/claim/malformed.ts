import { InputError } from "../model/input-error.js";

/** A mistake in how a claim is written. Every case would meet it, so it ends the whole check. */
export class MalformedClaim extends InputError {}
