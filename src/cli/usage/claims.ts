import { withJsonFlag, withLoadFlag } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "claims",
  description: "list the claims and their hypotheses",
  declare(command) {
    withJsonFlag(withLoadFlag(command));
  },
  load: () => import("../commands/claims.js"),
} satisfies Usage;
