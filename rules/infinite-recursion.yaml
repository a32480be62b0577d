rules:
  - id: infinite-recursion
    languages: [c, java]
    severity: error
    cwe: 674
    summary: A function cannot return without calling itself.
    explanation: |
      Every call ends in a stack overflow. The usual causes are a missing base case, and a wrapper that calls
      itself where it meant another overload or object.

      Add the base case, or call the function that was meant.
    message: "{function} calls itself on every path"
    subject: function
    at: "entry"
    violation: "!E[!recurse U (exit | halt)] & EF exit & EF recurse"
    examples:
      - language: c
        bad: |
          unsigned factorial(unsigned n) {
              return n * factorial(n - 1);
          }
        good: |
          unsigned factorial(unsigned n) {
              return n == 0 ? 1 : n * factorial(n - 1);
          }
      - language: java
        bad: |
          class Label {
              private String text = "";

              String text() {
                  return text().trim();
              }
          }
        good: |
          class Label {
              private String text = "";

              String text() {
                  return text.trim();
              }
          }
