import type { Usage } from "../usage.js";
import audit from "./audit.js";
import check from "./check.js";
import claims from "./claims.js";
import compare from "./compare.js";
import errata from "./errata.js";
import explore from "./explore.js";
import generate from "./generate.js";
import init from "./init.js";
import merge from "./merge.js";
import replay from "./replay.js";
import solve from "./solve.js";

export const COMMANDS: readonly Usage[] = [
  check,
  compare,
  audit,
  solve,
  generate,
  explore,
  replay,
  errata,
  claims,
  merge,
  init,
];
