export {
  isMarcHash,
  isMarcInJson,
  validate,
  type ValidationError,
  type ValidationResult,
} from "./validate.js";
export { validating } from "./validating.js";
