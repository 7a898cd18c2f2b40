import { type Precise, ZERO } from "../../numeric/precise.js";
import type { Piece } from "../pieces.js";
import type { SetKind } from "./kind.js";
import { Shape } from "./shape.js";

export class Space extends Shape {
  project(): void {}

  pieces(): Piece[] {
    return [];
  }

  preciseSignedDistance(): Precise {
    return ZERO;
  }
}

export const space: SetKind<{ kind: "space" }> = {
  kind: "space",
  description: "The whole space.",
  fields: {},
  compile: () => new Space(),
  draw: () => ({ kind: "space" }),
  intricacy: 1,
  centredAt: (set) => set,
};
