// Run by the build.
import { precompileBuiltInFiles } from "./files.js";

precompileBuiltInFiles();
