import type { ExceptionType } from "../ir/ir.js";
import type { Reached } from "../program/reach.js";
import type { Path } from "./facts/path.js";
import { Deed, type Footprint, Mark } from "./footprint.js";
import { throwing, UNSEEN, type Way } from "./walk/way.js";

const THROWS_UNSEEN = throwing(UNSEEN);

/** One call, linked. Calls that are alike share one. */
export class CallSite {
  /** More than one way returns, so the paths must meet again. */
  readonly forks: boolean;
  private readonly deeds: number;
  private unannounced: CallSite | undefined;

  constructor(
    readonly callees: readonly Reached[],
    private readonly footprints: readonly Footprint[],
    /** Code other than the callees may run. */
    readonly open: boolean,
    readonly ways: readonly Way[],
  ) {
    this.forks = ways.reduce((returns, way) => returns + (way.thrown ? 0 : 1), 0) > 1;
    this.deeds = footprints.reduce((all, { deeds }) => all | deeds, open ? Deed.opaque : 0);
  }

  get opaque(): boolean {
    return this.does(Deed.opaque);
  }

  /** The same call in Java, where it may also throw what it declares, and anything else. */
  throwing(declared: readonly ExceptionType[], mayThrowUnseen: boolean): CallSite {
    const unknown = declared.filter((type) => !this.ways.some((way) => way.thrown?.[0] === type[0]));
    const isUsual = unknown.length === 0 && mayThrowUnseen;
    if (isUsual && this.unannounced) return this.unannounced;
    const ways = this.ways.concat(unknown.map(throwing), mayThrowUnseen ? [THROWS_UNSEEN] : []);
    const site = new CallSite(this.callees, this.footprints, this.open, ways);
    if (isUsual) this.unannounced = site;
    return site;
  }

  does(deeds: number): boolean {
    return (this.deeds & deeds) !== 0;
  }

  has(mark: number): boolean {
    for (const footprint of this.footprints) if (footprint.has(mark)) return true;
    return false;
  }

  /** Whether the callees name the field or global that the path ends in. */
  uses(path: Path): boolean {
    return this.has(Mark.uses(path.nameHash));
  }

  writes(path: Path): boolean {
    return this.has(Mark.writes(path.nameHash));
  }
}
