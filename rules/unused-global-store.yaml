rules:
  - id: unused-global-store
    languages: [c, java]
    severity: note
    enabled: false
    cwe: 563
    summary: A value is stored in a file-static variable or a private field, and nothing reads it.
    explanation: |
      Only one file can name such a variable, so all its readers are known, across calls. A store that none of
      them can see is left over, or a read is missing.

      The rule is off by default, because debuggers, reflection and other threads read variables out of sight.
    message: "the value stored in {subject} is never read"
    subject: global
    report: start
    at: "def & !macro"
    violation: "!EX E[!def U use]"
    examples:
      - language: c
        bad: |
          static int timeout;

          static void use_defaults(void) {
              timeout = 30;
          }

          int configure(int seconds) {
              timeout = seconds;
              use_defaults();
              return timeout;
          }
        good: |
          static int timeout;

          static void use_defaults(void) {
              timeout = 30;
          }

          int configure(int seconds) {
              use_defaults();
              if (seconds > 0)
                  timeout = seconds;
              return timeout;
          }
      - language: java
        bad: |
          class Client {
              private int timeout;

              private void useDefaults() {
                  timeout = 30;
              }

              int configure(int seconds) {
                  timeout = seconds;
                  useDefaults();
                  return timeout;
              }
          }
        good: |
          class Client {
              private int timeout;

              private void useDefaults() {
                  timeout = 30;
              }

              int configure(int seconds) {
                  useDefaults();
                  if (seconds > 0) {
                      timeout = seconds;
                  }
                  return timeout;
              }
          }
