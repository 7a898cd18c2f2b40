import { type Precise, ZERO } from "../../numeric/precise.js";
import type { Piece } from "../pieces.js";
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
