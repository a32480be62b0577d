rules:
  - id: dead-store
    languages: [c, java]
    severity: note
    cwe: 563
    summary: A computed value is stored and no path reads it.
    explanation: |
      The value is overwritten or dropped on every path, which often means that an error code is ignored or
      that the wrong variable is read later. Constants, copies and defensive initialisers are left alone.

      Use the value, or drop the assignment.
    message: "the value stored in {subject} is never read"
    subject: variable
    report: start
    at: "def & computed & !macro"
    violation: "!EX E[!def U use]"
    examples:
      - language: c
        bad: |
          int save(FILE *file, const char *text) {
              int status = fputs(text, file);
              status = fflush(file);
              return status;
          }
        good: |
          int save(FILE *file, const char *text) {
              int status = fputs(text, file);
              if (status >= 0)
                  status = fflush(file);
              return status;
          }
      - language: java
        bad: |
          class Names {
              String normalise(String name) {
                  String trimmed = name.trim();
                  return name.toLowerCase();
              }
          }
        good: |
          class Names {
              String normalise(String name) {
                  String trimmed = name.trim();
                  return trimmed.toLowerCase();
              }
          }
