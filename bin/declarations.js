import path from "node:path";
import ts from "typescript";

/** Writes the library's declarations to dist/types: those of `entry`, and of what they import in turn. */
export function writeDeclarations(entry) {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const output = { declaration: true, emitDeclarationOnly: true, rootDir: ".", outDir: "dist/types" };
  const program = ts.createProgram([entry], { ...options, ...output, noCheck: true });
  const needed = new Set([entry]);
  for (const file of needed) {
    const { emitSkipped } = program.emit(program.getSourceFile(file), (target, text) => {
      ts.sys.writeFile(target, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith(".")) needed.add(path.posix.join(file, "..", fileName.replace(/\.js$/, ".ts")));
      }
    });
    if (emitSkipped) throw new Error(`${file} gives no declarations; 'npm run typecheck' says why`);
  }
}
