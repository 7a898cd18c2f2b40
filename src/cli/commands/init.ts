import { type Console, EXIT } from "../console.js";

export default function run(_io: Console, _operands: string[], _flags: { force?: boolean }): number {
  return EXIT.inconclusive;
}
