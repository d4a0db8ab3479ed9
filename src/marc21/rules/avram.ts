export type { AvramSchema } from "../../rules/avram.js";
