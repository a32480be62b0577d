rules:
  - id: unreachable-code
    languages: [c]
    severity: note
    enabled: false
    cwe: 561
    summary: No path from the start of the function reaches a statement.
    explanation: |
      Code after a `return`, a `goto` or a call that never returns does not run, which is a bug when it is
      cleanup or logging that was meant to. Move it before the jump, or delete it.

      The rule is off by default, because such code is often left in on purpose to quiet a compiler.
    message: "this code is never reached"
    subject: function
    direction: backward
    report: start
    at: "statement & !macro"
    violation: "!EF entry & !EX EF statement"
    examples:
      - language: c
        bad: |
          int finish(FILE *log, int status) {
              return status;
              fflush(log);
          }
        good: |
          int finish(FILE *log, int status) {
              fflush(log);
              return status;
          }
