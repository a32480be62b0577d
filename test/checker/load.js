import { parseRsm } from "../../src/checker/rsm-file.js";
import { modelOf } from "./machines.js";

export const load = (model) => parseRsm(JSON.stringify(model), "model.rsm");
export const machine = (components) => load(modelOf(components));
