import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { checkout, copyCheckout, mustRun } from "./machine.js";

/** Packs varan and installs it outside the checkout, as a dependency of an empty package. */
export default function installPackage({ provide }) {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "varan-test-")));
  // Packing builds anew, which must not take dist/ away from under other tests.
  const source = copyCheckout(path.join(scratch, "source"));
  symlinkSync(path.join(checkout, "node_modules"), path.join(source, "node_modules"), "junction");
  const tarball = path.join(source, mustRun("npm", ["pack"], { cwd: source }).trim());

  const user = path.join(scratch, "user");
  mkdirSync(user);
  writeFileSync(path.join(user, "package.json"), JSON.stringify({ private: true, type: "module" }));
  mustRun("npm", ["install", tarball], { cwd: user });

  provide("scratch", scratch);
  provide("installedIn", user);
  return () => rmSync(scratch, { recursive: true, force: true });
}
