import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder for the tests of one file to share. setup.ts empties it between files. */
export const SHARED_FOLDER = mkdtempSync(join(tmpdir(), "fejer-formats-"));
