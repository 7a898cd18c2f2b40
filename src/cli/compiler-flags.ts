import { setFlagsFromString } from "node:v8";

/**
 * A check spreads its time over hundreds of small functions, and each thread spends about as long optimising them as
 * running them. Less inlining takes a sixth off the default check, and changes no result. It was measured on Node 20
 * only, whose V8 has no quicker compiler to use in between.
 */
export function tuneCompilerForCheck(): void {
  if (!process.versions.node.startsWith("20.")) return;
  setFlagsFromString(
    "--no-polymorphic-inlining --no-turbo-inline-array-builtins --no-turbo-loop-peeling --max-inlined-bytecode-size-cumulative=400",
  );
}
