import { createCFrontEnd } from "../../../frontends/c/index.js";
import { createJavaFrontEnd, type JavaFrontEnd } from "../../../frontends/java/index.js";
import type { Unit } from "../../ir/ir.js";
import type { Library } from "../../program/library-model.js";
import { languageOf } from "../../project/language.js";
import type { CompileFlags, FrontEnd, SourceTree } from "../../project/project.js";

/** Lowers each file with the front end of its language, which is made when it is first needed. */
export class FrontEnds implements FrontEnd {
  private c: FrontEnd | undefined;
  private madeJava: JavaFrontEnd | undefined;

  constructor(
    private readonly tree: SourceTree,
    private readonly library: Library,
    private readonly flagsFor: (file: string) => CompileFlags,
  ) {}

  lower(file: string): Unit {
    if (languageOf(file) === "java") return this.java.lower(file);
    this.c ??= createCFrontEnd(this.tree, {
      flagsFor: this.flagsFor,
      isModelled: (name) => this.library.modelOf({ language: "c", name }) !== undefined,
    });
    return this.c.lower(file);
  }

  declarationsOf(javaFile: string): string {
    return this.java.declarationsOf(javaFile);
  }

  /** Frees what the front ends have memoised. */
  forget(): void {
    this.c = undefined;
    this.madeJava = undefined;
  }

  private get java(): JavaFrontEnd {
    this.madeJava ??= createJavaFrontEnd(this.tree);
    return this.madeJava;
  }
}
