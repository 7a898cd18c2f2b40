/**
 * `import type {} from "fejer/extended"` widens `Instance`, `Case`, `Task`, `ConvexSet` and `Constraint` to sparse A and
 * the further kinds of set and constraint. Without it a program need not allow for what it never asks to be sent.
 * The project itself is compiled with it, so nothing that index.ts reaches may import this file.
 */
import type {} from "./model/instance.js";

declare module "./model/instance.js" {
  interface TypeOptions {
    extended: true;
  }
}
