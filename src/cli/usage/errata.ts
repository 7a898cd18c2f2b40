import { withJsonFlag } from "../options.js";
import type { Usage } from "../usage.js";

export default {
  name: "errata",
  description: "run the witnesses against the paper's printed forms",
  declare(command) {
    withJsonFlag(command);
  },
  load: () => import("../commands/errata.js"),
} satisfies Usage;
