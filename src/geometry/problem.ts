import { InputError, showValue } from "../model/input-error.js";
import { INSTANCE_FORMAT, type Instance, type Side } from "../model/instance.js";
import { requirePositive, requireShare, requireVector } from "../model/validate.js";
import type { LinearMap } from "../numeric/linear-map.js";
import { CONSTANT_TOLERANCE } from "../numeric/rounding.js";
import { spectrumOf } from "../numeric/spectrum.js";
import { distance, norm, type Vector } from "../numeric/vector.js";
import { ConstraintList } from "./constraint-list.js";
import { compileConstraints } from "./functions/compile.js";
import { compileOperator } from "./operator.js";
import type { Region } from "./pieces.js";
import { compileSet, type Shape } from "./sets.js";

/** An instance, validated and ready to evaluate, with β and L filled in. */
export class Problem {
  readonly instance: Instance;
  readonly n: number;
  readonly m: number;
  readonly A: LinearMap;
  /** Singular values of A, descending. For a large matrix, the first is an upper bound and the others are a sketch. */
  readonly spectrum: readonly number[];
  readonly normA: number;
  /** max(1, ‖A‖²), as in (3.2). */
  readonly theta: number;
  readonly X: Shape;
  readonly f: ConstraintList;
  readonly g: ConstraintList;
  /** max(M, N), and at least 1. */
  readonly W: number;
  readonly beta: number;
  readonly L: number;
  /** The instance's own, or else the point of X nearest the origin. */
  readonly start: Vector;
  readonly solution: Vector | undefined;
  /** ‖start − solution‖: a correct run stays this near the solution. If that is 0 or unknown, a length from the data. */
  readonly reach: number;
  /** The ball on which the claims need β and L to hold for f. For g it is the image of that ball. */
  readonly neighbourhood: Region;
  /** The ball on which β and L are derived: the instance's `region`, or else `neighbourhood`. */
  readonly region: Region;
  /** The least L that can be derived for that region; NaN if a constraint is given as code. */
  readonly derivedL: number;
  /** A length that bounds the points and data involved, in units of x. */
  readonly size: number;
  /** What the rounding of a signed distance is multiplied by, for the worst-conditioned set. */
  readonly condition: number;

  /** If `like` has the same object as its A, its compiled A and spectrum are reused, as is any X, f or g that is shared. */
  constructor(instance: Instance, start: ArrayLike<number> | undefined = instance?.start, like?: Problem) {
    if (typeof instance !== "object" || instance === null) {
      throw new InputError(`expected an instance, got ${showValue(instance)}`);
    }
    if (instance.format !== undefined && instance.format !== INSTANCE_FORMAT) {
      throw new InputError(`expected "${INSTANCE_FORMAT}", got ${showValue(instance.format)}`, ["format"]);
    }
    this.instance = instance;
    const lender = like?.instance.A === instance.A ? like : undefined;
    this.A = lender?.A ?? compileOperator(instance.A);
    const n = this.A.columns;
    this.n = n;
    this.m = this.A.rows;
    const lent = <Key extends "X" | Side>(key: Key): Problem[Key] | undefined =>
      lender?.instance[key] === instance[key] ? lender?.[key] : undefined;
    this.X = lent("X") ?? compileSet(instance.X ?? { kind: "space" }, n, ["X"]);
    this.f = lent("f") ?? new ConstraintList(compileConstraints(instance.f ?? [], n, ["f"]), n);
    this.g = lent("g") ?? new ConstraintList(compileConstraints(instance.g ?? [], this.m, ["g"]), this.m);
    this.condition = Math.max(this.X.condition, this.f.condition, this.g.condition);
    this.W = Math.max(1, this.f.count, this.g.count);
    this.start = start === undefined ? this.X.nearest(new Float64Array(n)) : requireVector(start, n, ["start"]);
    this.solution = instance.solution === undefined ? undefined : requireVector(instance.solution, n, ["solution"]);
    this.spectrum = lender?.spectrum ?? spectrumOf(this.A);
    this.normA = this.spectrum[0];
    this.theta = Math.max(1, this.normA ** 2);

    const center = this.solution ?? this.start;
    this.reach = this.reachFrom(center);
    // Solutions within `reach` of the known one are used as z, and each needs the ball of radius ‖start − z‖ about it.
    this.neighbourhood = { center, radius: 3 * this.reach };
    this.region = this.neighbourhood;
    if (instance.region !== undefined) {
      this.region = {
        center: requireVector(instance.region.center, n, ["region", "center"]),
        radius: requirePositive(instance.region.radius, ["region", "radius"]),
      };
    }
    this.beta = requireShare(instance.beta ?? this.derivedOrder(), ["beta"]);
    this.derivedL = this.modulusOn(this.region);
    this.L = requirePositive(instance.L ?? this.requireDerivedL(), ["L"]);
    const imageExtent = this.normA > 0 ? this.g.extent / this.normA : 0;
    this.size = norm(center) + (this.solution ? this.reach : 0) + Math.max(this.X.extent, this.f.extent, imageExtent);
  }

  private reachFrom(center: Vector): number {
    if (this.solution !== undefined) return distance(this.start, center) || norm(center) || 1;
    const { enclosure } = this.X;
    if (enclosure !== undefined) return distance(center, enclosure.center) + enclosure.radius || 1;
    return Math.max(1, norm(center), this.f.extent, this.normA > 0 ? this.g.extent / this.normA : 0);
  }

  /** The least Hölder order of any constraint, or 1 if all the constraints are Lipschitz on the region. */
  private derivedOrder(): number {
    const least = [...this.f.functions, ...this.g.functions].reduce(
      (smallest, { order }) => Math.min(smallest, order),
      1,
    );
    return least === 1 || this.modulusOn(this.region, 1) < Infinity ? 1 : least;
  }

  private requireDerivedL(): number {
    // Every constraint is constant on the region, so any modulus will do.
    if (this.derivedL === 0) return 1;
    if (this.derivedL < Infinity) return this.derivedL;
    if (Number.isNaN(this.derivedL)) throw new InputError("must be given when a constraint is given as code", ["L"]);
    throw new InputError(`${this.beta} is above the Hölder order of a constraint, so no L exists`, ["beta"]);
  }

  /** Where a side's constraints are evaluated while x stays in a region. */
  regionOf(side: Side, { center, radius }: Region = this.region): Region {
    return side === "f"
      ? { center, radius }
      : { center: this.A.apply(center), radius: this.normA && this.normA * radius };
  }

  modulusOn(region: Region, beta: number = this.beta): number {
    return Math.max(this.f.modulus(beta, region), this.g.modulus(beta, this.regionOf("g", region)));
  }

  /** Whether L can be derived on the whole space, and not only on a region. */
  get hasGlobalModulus(): boolean {
    return this.modulusOn({ ...this.region, radius: Infinity }) * (1 - CONSTANT_TOLERANCE) <= this.L;
  }

  /** (value⁺ / L)^(1/β): by Lemma 2.1, a lower bound on the distance to the constraint's set. */
  radius(value: number): number {
    if (!(value > 0)) return 0;
    return this.beta === 1 ? value / this.L : (value / this.L) ** (1 / this.beta);
  }

  /** The point at which a side is evaluated. */
  argument(side: Side, x: Vector): Vector {
    return side === "f" ? x : this.A.apply(x);
  }

  values(side: Side, x: Vector): Vector {
    const values = new Float64Array(this[side].count);
    this[side].evaluate(this.argument(side, x), values);
    return values;
  }

  /** max(F⁺(x), G⁺(Ax)) */
  violation(x: Vector): number {
    return Math.max(this.f.violation(x), this.g.violation(this.A.apply(x)));
  }

  distanceToX(x: Vector): number {
    return Math.max(0, this.X.signedDistance(x));
  }
}
