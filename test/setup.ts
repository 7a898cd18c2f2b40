/** This runs before each test file. Other modules load once for all the files of a worker, which saves much time. */

import { mkdirSync, rmSync } from "node:fs";
import { afterAll } from "vitest";
import { SHARED_FOLDER } from "./setup-folder.js";

mkdirSync(SHARED_FOLDER, { recursive: true });
afterAll(() => rmSync(SHARED_FOLDER, { recursive: true, force: true }));
