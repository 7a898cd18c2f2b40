export { shellQuote } from "../plan/repeat.js";
