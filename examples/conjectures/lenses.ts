import fc from "fast-check";
import { defineFamily } from "fejer";

/** β, L, q and κ are derived for it, since the solution is strictly inside both discs. */
export default defineFamily({
  id: "lenses",
  description: "two unit discs that overlap in a lens, which may be very thin",
  instances: () =>
    fc
      .record({ halvings: fc.integer({ min: 1, max: 10 }), height: fc.integer({ min: 1, max: 8 }) })
      .map(({ halvings, height }) => {
        const disc = (side: number) => ({
          set: { kind: "ball" as const, center: [side * (1 - 2 ** -halvings), 0], radius: 1 },
        });
        return {
          A: [
            [1, 0],
            [0, 1],
          ],
          f: [disc(-1)],
          g: [disc(1)],
          start: [0.25, height],
          solution: [0, 0],
        };
      }),
});
