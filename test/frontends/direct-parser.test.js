import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseByGrammar } from "../../frontends/c/syntax/body-parser.js";
import { SkeletonParser } from "../../frontends/c/syntax/skeleton-parser.js";
import { GrammarParser } from "../../frontends/grammar-parser.js";
import { parseDirectly } from "../../frontends/java/syntax/file-parser.js";

/** A tree as text, with what lowering may read of it. */
function shown({ type, named, field, start, end, children }, hasFields) {
  const inner = type === "string_literal" ? [] : children.map((child) => shown(child, hasFields));
  return `(${hasFields ? field : ""}:${type}${named ? "" : "'"} ${start}-${end}${inner.join("")})`;
}

/** Each way to lose one word, or to have it twice. */
const damaged = (words) => words.flatMap((word, at) => [words.toSpliced(at, 1), words.toSpliced(at, 0, word)]);

describe("a C skeleton", () => {
  const SKELETONS = [
    "{ int a = 1 , a , a = { 1 , { 1 , } , } ; a = a += 1 ? 1 , 1 : 1 ? : 1 ; ; }",
    "{ 1 || 1 && 1 | 1 ^ 1 & 1 == 1 < 1 << 1 + 1 * 1 - 1 >> 1 >= 1 != 1 ; }",
    "{ * 1 ++ = ~ - 1 [ 1 ] -> a ( 1 , true ) ( ) , ++ * 1 , & ( int ) { 1 , } -> a ; }",
    "{ if ( 1 ) if ( 1 ) return ; else return 1 ; else if ( ( { 1 ; } ) ) goto a ; a : int a ; }",
    "{ for ( int a = 1 ; 1 ; 1 ) for ( ; ; ) continue ; for ( 1 , 1 ; ; ) while ( 1 ) do break ; while ( 1 ) ; }",
    "{ switch ( 1 ) { int a ; case 1 || 1 : case 1 : int a ; { case 1 : ; } default : a : break ; } }",
  ].map((text) => text.split(" "));

  function expectSameTree(pieces, direct) {
    const { root, errors } = parseByGrammar(pieces);
    expect([shown(direct), errors], pieces.join(" ")).toEqual([shown(root), []]);
  }

  test("has the grammar's tree", () => {
    for (const pieces of SKELETONS) expectSameTree(pieces, new SkeletonParser(pieces).parse());
  });

  test("that is damaged is declined if the grammar refuses it", () => {
    const refused = SKELETONS.flatMap(damaged).filter((pieces) => parseByGrammar(pieces).errors.length > 0);
    expect(refused.length).toBeGreaterThan(200);
    expect(refused.filter((pieces) => new SkeletonParser(pieces).parse())).toEqual([]);
  });

  test("has postfix operators that bind tighter than prefix ones, unlike the grammar", () => {
    const [statement] = new SkeletonParser("{ ! 1 -- ; }".split(" ")).parse().children;
    expect(statement.children[0].children.map(({ type }) => type)).toEqual(["!", "update_expression"]);
  });

  test("that is deep is declined", () => {
    const pieces = `{ ${"( ".repeat(50_000)}1 ${") ".repeat(50_000)}; }`.split(" ");
    expect(new SkeletonParser(pieces).parse()).toBeUndefined();
  });
});

describe("a Java file", () => {
  const grammar = new GrammarParser("tree-sitter-java");
  const inMethod = (code) => `class A { void f ( ) { ${code} } }`;
  const FILES = [
    "package a . b ; import static a . B . * ; import a . C ; ; sealed interface I < T extends A & B > extends J , K permits L { int X = 1 ; default void f ( ) { } }",
    '@A @a . B ( 1 ) @C ( a = { 1 , @D ( ) , } , b = "" ) public final class A < T > extends B < T > . C implements I { static { } { } ; < U > A ( final int a [ ] , U ... b ) throws E , F { super ( a ) ; } abstract int [ ] f ( ) [ ] ; }',
    "enum E implements I { @A X ( 1 ) { } , Y , ; int a , b [ ] = { { 1 } , } ; } record R < T > ( int a ) implements I { R { } }",
    ...[
      "a = b >>>= c >> 1 >= d >>> 2 > e || f && g | h ^ i & j == k << 1 + 2 * - 3 ? x -> y : ( x , y ) -> { } ;",
      "Map < ? extends A , List < ? super int [ ] > > m = new HashMap < > ( ) { } , n ; f ( a < b , ( c ) - d , ( int ) - e ) ;",
      "f ( ( A & B ) ( ) -> 1 , ( final int a ) -> ( A ) ! b , a instanceof final B < ? > c , ++ a [ 1 ] , b -- ) ;",
      "f ( a . B . class , int [ ] . class , A [ ] :: new , a . b :: < T > c , List < A > :: f , super :: f , A . this . a ) ;",
      "a . < T > f ( A . super . f ( ) , super . a , a . new B ( ) , new int [ 1 ] [ ] , new A [ ] { a } [ 0 ] ) ;",
      "f ( 0 , 1_0L , 0xFFl , 017 , 0b1_0 , 1. , .5f , 1e-3 , 2d , 0x1.8p1 , '\\'' , \"\\\"\" , null , true , this ) ;",
      "l : for ( int i = 0 ; i < n ; i ++ , j ++ ) for ( final A a : b ) if ( a ) ; else continue l ; for ( a = 1 ; ; ) do break ; while ( a ) ;",
      "try ( A a = b ; c ; ) { throw a ; } catch ( final A | B e ) { assert a : b ; } finally { synchronized ( a ) { return ; } }",
      "switch ( a ) { case 1 , B : case 2 : f ( ) ; default : } a = switch ( b ) { case A -> 1 ; case B -> throw e ; default -> { yield 2 ; } } ;",
      "final class B { } record R ( ) { } var record = open ; while ( a ) record . f ( ) ;",
    ].map(inMethod),
  ];
  const declarationsOf = (root) => root.children.map((node) => shown(node, true)).join("\n");

  function expectSameTree(text, direct) {
    const { root, errors } = grammar.parse(text);
    expect([declarationsOf(direct), errors], text).toEqual([declarationsOf(root), []]);
  }

  test("has the grammar's tree", () => {
    for (const text of FILES) expectSameTree(text, parseDirectly(text));
  });

  test("of the fixtures has the grammar's tree", () => {
    const files = readdirSync("fixtures", { recursive: true }).filter((file) => file.endsWith(".java"));
    const texts = files.map((file) => readFileSync(`fixtures/${file}`, "utf8")).filter(parseDirectly);
    expect(texts.length).toBeGreaterThan(0.9 * files.length);
    for (const text of texts) expectSameTree(text, parseDirectly(text));
  });

  test("that is damaged is declined, or has the grammar's tree", () => {
    const texts = FILES.flatMap((text) => damaged(text.split(" "))).map((words) => words.join(" "));
    const taken = texts.filter(parseDirectly);
    expect(taken.length).toBeGreaterThan(50);
    for (const text of taken) expectSameTree(text, parseDirectly(text));
  });

  test.each([
    ["an open comment", "class A { } /* "],
    ["an open string", inMethod('f("a\n);')],
    ["a name outside ASCII", "class Ä { }"],
    ["a pattern in a switch", inMethod("switch (a) { case B() -> f(); }")],
    ["deep nesting", inMethod(`f(${"(".repeat(50_000)}1${")".repeat(50_000)});`)],
  ])("is declined for %s", (_, text) => expect(parseDirectly(text)).toBeUndefined());
});
