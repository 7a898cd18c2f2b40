import type { Family } from "../family.js";
import cobbDouglas from "./cobb-douglas.js";
import equations from "./equations.js";
import extended from "./extended.js";
import fan from "./fan.js";
import flat from "./flat.js";
import holder from "./holder.js";
import lone from "./lone.js";
import maxima from "./maxima.js";
import orthogonal from "./orthogonal.js";
import polyhedral from "./polyhedral.js";
import profiles from "./profiles.js";
import ratio from "./ratio.js";
import sets from "./sets.js";
import sharpe from "./sharpe.js";
import singlePoint from "./single-point.js";
import tangent from "./tangent.js";
import twin from "./twin.js";
import wedge from "./wedge.js";
import zeros from "./zeros.js";
import zigzag from "./zigzag.js";

export const FAMILIES: readonly Family[] = [
  polyhedral,
  sets,
  holder,
  profiles,
  maxima,
  ratio,
  sharpe,
  cobbDouglas,
  zeros,
  equations,
  wedge,
  singlePoint,
  tangent,
  twin,
  lone,
  orthogonal,
  flat,
  fan,
  zigzag,
  ...extended,
];
