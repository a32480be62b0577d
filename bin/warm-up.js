// A step of the build: runs the command line once, and saves the bytecode of all that it ran.
import { writeFileSync } from "node:fs";
import { codeCache, start } from "./start.js";

const script = start();
process.on("exit", () => writeFileSync(codeCache, script.createCachedData()));
