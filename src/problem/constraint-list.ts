import { DenseMatrix } from "../numeric/matrix.js";
import type { Vector } from "../numeric/vector.js";
import type { ConstraintFunction } from "./functions/constraint-function.js";
import { DistanceFunction } from "./functions/distance.js";
import type { Region } from "./pieces.js";
import { IDENTITY } from "./profiles.js";
import { Band } from "./sets.js";

function plainHalfspace(constraint: ConstraintFunction): Band | undefined {
  if (!(constraint instanceof DistanceFunction) || constraint.curve !== IDENTITY || constraint.scale !== 1) return;
  return constraint.shape instanceof Band && constraint.shape.lower === -Infinity ? constraint.shape : undefined;
}

/** The constraints of one side. */
export class ConstraintList {
  readonly count: number;
  readonly extent: number;
  /** When all are plain half-spaces, their values are one matrix product, equal to `value` bit for bit. */
  private readonly packed: { normals: DenseMatrix; offsets: Vector } | undefined;

  constructor(
    readonly functions: readonly ConstraintFunction[],
    readonly dimension: number,
  ) {
    this.count = functions.length;
    this.extent = functions.reduce((largest, constraint) => Math.max(largest, constraint.extent), 0);
    const bands = functions.map(plainHalfspace);
    if (bands.every((band) => band !== undefined)) {
      const units = bands.map((band) => band.unit);
      this.packed = {
        normals: new DenseMatrix(units, dimension),
        offsets: new Float64Array(bands.map((band) => band.upper)),
      };
    }
  }

  /** Writes every value, and returns the largest positive part. */
  evaluate(y: Vector, out: Vector): number {
    const { packed, count, functions } = this;
    if (packed !== undefined) packed.normals.apply(y, out);
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const value = packed === undefined ? functions[i].value(y) : out[i] - packed.offsets[i];
      out[i] = value;
      if (value > largest) largest = value;
    }
    return largest;
  }

  modulus(beta: number, region: Region): number {
    return this.functions.reduce((largest, constraint) => Math.max(largest, constraint.modulus(beta, region)), 0);
  }
}
