import { defineClaim } from "fejer";

/** False. The distance to S never grows, but a step that mends one constraint can break another by more. */
export default defineClaim({ id: "falling-violation", formula: "V(k+1) <= V(k)" });
