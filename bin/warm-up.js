// A step of the build: runs the command line once, and saves the bytecode of all that it ran.
import { writeFileSync } from "node:fs";
import v8 from "node:v8";
import { codeCache, start } from "./start.js";

// V8 refuses bytecode that was saved under other flags than those at the start.
v8.setFlagsFromString = () => undefined;
const script = start();
process.on("exit", () => writeFileSync(codeCache, script.createCachedData()));
