// Writes rules/library/java-types.txt from the JDK on the PATH: node bin/generate-java-types.js
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";

const MODULES = ["java.base", "java.sql"];
/** Of these packages all public members are kept; of the others, the methods of interfaces and those that may throw or open something. */
const COMMON_PACKAGE =
  /^java\.(io|lang|lang\.ref|lang\.reflect|math|net|nio|nio\.(channels|charset|file)|text|util|util\.(concurrent.*|function|jar|regex|stream|zip))$/;
const OF_OBJECT = / (toString\(\)|hashCode\(\)|equals\(java.lang.Object\))$/;
/** A class with more fields than this is a list of constants that nothing needs. */
const MAX_FIELDS = 45;
const BATCH = 200;

function run(command, args) {
  return execFileSync(command, args, { encoding: "latin1", maxBuffer: 1 << 30 });
}

function classNames() {
  const settings = run("sh", ["-c", "java -XshowSettings:properties -version 2>&1"]);
  const image = path.join(/java\.home = (.*)/.exec(settings)[1], "lib/modules");
  return run("jimage", ["list", image])
    .split("Module: ")
    .filter((listing) => MODULES.includes(listing.slice(0, listing.indexOf("\n"))))
    .flatMap((listing) => listing.match(/(?<= )javax?\/[\w/]+(\$[A-Z]\w*)*(?=\.class)/g))
    .map((name) => name.replaceAll("/", "."))
    .sort();
}

const isField = (member) => !member.includes("(");

function parseClass(listing) {
  const header = /^(?:\w+ )*(?:class|interface) .*/m.exec(listing)[0];
  const members = [...listing.matchAll(/^ {2}(\S.*);\n {4}descriptor: .*\n {4}flags: (.*)/gm)]
    .filter(([, text, flags]) => !flags.includes("ACC_SYNTHETIC") && !text.includes("{}"))
    .map(([, text, flags]) => (flags.includes("ACC_ENUM") ? `enum ${text}` : text));
  return {
    name: /(?:class|interface) ([\w.$]+)/.exec(header)[1],
    header,
    members: members.filter(isField).length > MAX_FIELDS ? members.filter((each) => !isField(each)) : members,
  };
}

function readClasses(names) {
  const classes = new Map();
  for (let i = 0; i < names.length; i += BATCH) {
    const listings = run("javap", ["-v", "-protected", "-constants", ...names.slice(i, i + BATCH)]);
    for (const parsed of listings
      .split(/^Classfile /m)
      .slice(1)
      .map(parseClass))
      classes.set(parsed.name, parsed);
  }
  return classes;
}

const topLevelOf = (name) => name.split("$")[0];
const simpleNameOf = (name) => name.slice(name.lastIndexOf(".") + 1);
const supertypesOf = ({ name, header }) => header.match(/javax?\.[\w.$]+/g).filter((each) => each !== name);

/** The public classes, and all that they extend or lie in. */
function selectClasses(classes) {
  const isPublic = (name) => classes.get(name).header.startsWith("public");
  const selected = new Set([...classes.keys()].filter((name) => isPublic(name) && isPublic(topLevelOf(name))));
  for (const name of selected) {
    for (const other of [topLevelOf(name), ...supertypesOf(classes.get(name))])
      if (classes.has(other)) selected.add(other);
  }
  return [...selected].sort().map((name) => classes.get(name));
}

function selectMembers({ name, header, members }) {
  if (COMMON_PACKAGE.test(name.slice(0, name.lastIndexOf(".")))) return members;
  // All overloads of a name stay together, or a call would be matched with the wrong one.
  const nameOf = (member) => /[\w$]+(?=\()/.exec(member)?.[0];
  const isOfInterface = (member) => header.includes("interface ") && member.includes("abstract ");
  const wanted = members.filter(
    (member) => / throws |(Stream|Reader|Writer|Socket|Factory) \w+\(/.test(member) || isOfInterface(member),
  );
  const names = new Set(wanted.map(nameOf));
  return members.filter((member) => names.has(nameOf(member)));
}

const isEnum = ({ header }) => header.includes(" extends java.lang.Enum<") && !header.includes("class java.lang.Enum<");

/** Members that need no entry: they follow from the header, or are what `Object` says already. */
function isImplied(member, owner) {
  if (isEnum(owner) && /^enum | values\(\)| valueOf\(java.lang.String\)/.test(member)) return true;
  return owner.name !== "java.lang.Object" && OF_OBJECT.test(member);
}

function checkedAmong(list) {
  const isUnchecked = (name) =>
    name === "java.lang.RuntimeException" || (classes.has(name) && supertypesOf(classes.get(name)).some(isUnchecked));
  const checked = list.split(", ").filter((name) => !isUnchecked(name));
  return checked.length > 0 ? ` throws ${checked.join(",")}` : "";
}

function memberText(member, owner) {
  return `${member
    .replace(`${owner.name}(`, "new(")
    .replace(/\b(public|protected|synchronized|native|transient|volatile|strictfp) /g, "")
    .replace(/ = (?!-?\d+l?$).*/, "")
    .replace(/\bfinal (?!.* = )/, "")
    .replace("abstract ", "")
    .replace(/ throws (.*)/, (_, list) => checkedAmong(list))};`;
}

function classText(owner, all) {
  const header = owner.header
    .replace(owner.name, owner.name.split(/[.$]/).at(-1))
    .replace(/(final |abstract )?class (\w+) extends java\.lang\.Enum<[\w.$]+>/, "enum $2")
    .replace(/^(?=.*\binterface )(.*) implements /, "$1 extends ");
  const nested = all.filter(({ name }) => name.slice(0, name.lastIndexOf("$") + 1) === `${owner.name}$`);
  const members = selectMembers(owner)
    .filter((member) => !isImplied(member, owner))
    .map((member) => memberText(member, owner));
  if (isEnum(owner)) {
    const constants = owner.members
      .filter((member) => member.startsWith("enum "))
      .map((member) => member.split(" ").at(-1));
    members.unshift(`${constants.join(",")};`);
  }
  return `${header}{${members.join("")}${nested.map((each) => `static ${classText(each, all)}`).join("")}}`;
}

const classes = readClasses(classNames());
const selected = selectClasses(classes);
const topLevel = selected.filter(({ name }) => !name.includes("$"));
const simpleNames = [...topLevel, ...selected.filter(({ name }) => name.includes("$"))].map(({ name }) =>
  name.split(/[.$]/).at(-1),
);
const isUnique = (name) => simpleNames.indexOf(name) === simpleNames.lastIndexOf(name);
const shortNames = new Set(topLevel.map(({ name }) => name).filter((name) => isUnique(simpleNameOf(name))));

const lines = topLevel.map((owner) => {
  const text = classText(owner, selected)
    .replace(/ extends java\.lang\.Object\b(?! &)/g, "")
    .replace(/javax?\.[\w.]*\w/g, (name) => (shortNames.has(name) ? simpleNameOf(name) : name))
    .replace(/\? (extends|super) /g, "")
    .replaceAll("$", ".")
    .replace(/ ?([,=>]) /g, "$1");
  return `${owner.name}\t${text}\n`;
});
const heading = `# Generated by bin/generate-java-types.js from JDK ${run("javap", ["-version"]).trim()}. One class a line.\n`;
writeFileSync(new URL("../rules/library/java-types.txt", import.meta.url), heading + lines.join(""));
