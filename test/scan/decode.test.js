import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/project/decode.js";

const TEXT = "/* café */\nint x;\n";
const hex = (digits) => Buffer.from(digits, "hex");
const inComment = (digits) => Buffer.concat([Buffer.from("// "), hex(digits), Buffer.from("\nint x;")]);
const utf16be = (text) => Buffer.from(text, "utf16le").swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

describe("decodeText", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["Latin-1", Buffer.from(TEXT, "latin1")],
    ["UTF-16LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["UTF-16BE", utf16be(`\ufeff${TEXT}`)],
    ["UTF-16LE without a mark", Buffer.from(TEXT, "utf16le")],
    ["UTF-16BE without a mark", utf16be(TEXT)],
    ["UTF-32LE", utf32le(`\ufeff${TEXT}`)],
    ["UTF-32BE", utf32le(`\ufeff${TEXT}`).swap32()],
    ["a final Ctrl-Z", Buffer.from(`${TEXT}\x1a`)],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toBe(TEXT);
  });

  test.each([
    ["Shift JIS, whose last byte here looks like a backslash", "82b182cc955c", "この表"],
    ["EUC-JP", "a4b3a4cec9bd", "この表"],
    ["EUC-KR", "c7d1b1db20c1d6bcae", "한글 주석"],
    ["GBK", "cacdb7c5c4dab4e6", "释放内存"],
    ["Big5", "b35cbb5ca55c", "許蓋功"],
    ["Windows-1252", "6974927320352080", "it’s 5 €"],
    ["Latin-1 that is valid as a double-byte page", "c46e6465726e", "Ändern"],
  ])("reads %s", (_, digits, comment) => {
    expect(decodeText(inComment(digits))).toBe(`// ${comment}\nint x;`);
  });

  test("gives Cyrillic in a single-byte page one column a letter", () => {
    expect(decodeText(inComment("eff0e8e2e5f2"))).toHaveLength("// привет\nint x;".length);
  });

  test("keeps UTF-8 that has one stray byte", () => {
    const bytes = Buffer.concat([Buffer.from("// größer, länger, höher "), hex("e9")]);
    expect(decodeText(bytes)).toBe("// größer, länger, höher \ufffd");
  });

  test("refuses binary data, but not an empty file", () => {
    expect(decodeText(hex("7f454c46020101000000000000000000"))).toBeUndefined();
    expect(decodeText(Buffer.alloc(64))).toBeUndefined();
    expect(decodeText(Buffer.alloc(0))).toBe("");
  });
});
