import { type Facts, NO_FACTS } from "../facts/facts.js";
import type { Path } from "../facts/path.js";
import { Trust } from "../facts/value.js";
import type { Subject } from "../subjects/subject.js";

/** Where one path through a function stands. A walk changes it as it goes, and copies it where paths part. */
export class State {
  /** The next op. */
  at = 0;
  facts: Facts = NO_FACTS;
  /**
   * What the path needs of the values that callers fix. Paths that differ only here merge. A value is `Stale` if it
   * was tested after a call, and so may not have been the caller's.
   */
  given: Facts = NO_FACTS;
  /** A call that may write memory has been made. */
  afterCall = false;
  /** Something that callers can name has been written. */
  afterWrite = false;
  /** The least trusted fact that the path has gone against or leant on. */
  doubt: Trust = Trust.Sure;
  subject: Subject | undefined;
  /** The result of the last call that could have returned in another way. */
  forkedResult: Path | undefined;
  /** The path's last node in the machine that is being built. */
  node = 0;

  copy(): State {
    const copy = new State();
    copy.at = this.at;
    copy.facts = this.facts;
    copy.given = this.given;
    copy.afterCall = this.afterCall;
    copy.afterWrite = this.afterWrite;
    copy.doubt = this.doubt;
    copy.subject = this.subject;
    copy.node = this.node;
    copy.forkedResult = this.forkedResult;
    return copy;
  }
}
