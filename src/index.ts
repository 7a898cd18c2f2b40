/** The public library. Every name here is a promise: see docs/library.md. */

export { type CaseOptions, cases } from "../generators/cases.js";
export { defineFamily, type Family, type FamilyOptions } from "../generators/family.js";
export { type InstanceOptions, instances } from "../generators/instances.js";
export { hypotheses } from "../properties/index.js";
export { defineSolver } from "./adapters/solver-info.js";
export { type AuditOptions, audit } from "./api/audit.js";
export { assert, type CheckOptions, check } from "./api/check.js";
export { type ExploreOptions, explore } from "./api/explore.js";
export { merge } from "./api/merge.js";
export { type ReplayOptions, replay } from "./api/replay.js";
export type { InstanceInput } from "./certificates/open.js";
export { type Claim, defineClaim, type Hypothesis } from "./claim/claim.js";
export { preciseV } from "./claim/precise-run.js";
export type { Run } from "./claim/run.js";
export type { Comparison, Inequality, Tally } from "./claim/tally.js";
export type { ClaimReport, Counterexample, Report, Verdict } from "./engine/report.js";
export { readInstance } from "./formats/read-files.js";
export type { Case, Control, Promises, Status } from "./model/case.js";
export { InputError } from "./model/input-error.js";
export type { Constraint, ConvexSet, Instance, Profile } from "./model/instance.js";
export { type Precise, precise } from "./numeric/precise.js";
export { type Iterate, iterate, type MethodOptions } from "./solver/iterate.js";
export { type Solution, type SolveOptions, solve } from "./solver/solve.js";
export type { Harness, Solver, StepReport, Task } from "./solver/solver.js";
