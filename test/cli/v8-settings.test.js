import v8 from "node:v8";
import { expect, test, vi } from "vitest";
import { tuneV8 } from "../../src/cli/scan/v8-settings.js";

test.each([0, 2 ** 30])(
  "tuning for %i characters leaves alone the limit that a running compilation relies on",
  (size) => {
    const setFlags = vi.spyOn(v8, "setFlagsFromString").mockImplementation(() => undefined);
    const versions = vi.spyOn(process, "versions", "get").mockReturnValue({ ...process.versions, v8: "11.3" });
    tuneV8(size);
    const flags = setFlags.mock.calls.join(" ");
    versions.mockRestore();
    setFlags.mockRestore();
    expect(flags).toContain("--interrupt-budget=");
    expect(flags).not.toContain("--max-inlined-bytecode-size=");
  },
);
