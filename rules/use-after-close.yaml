rules:
  - id: use-after-close
    languages: [c, java]
    severity: error
    cwe: [672, 910]
    summary: A file, descriptor, socket or stream is used after it was closed.
    explanation: |
      A closed Java stream throws or drops what is written. In C, the number of a closed descriptor may
      already name another file, so a second `close` counts as a use too.

      Close the resource after its last use. Closing a wrapper also closes what it wraps.
    message: "{subject} is used after it was closed"
    at: "close"
    violation: "EX E[!(escape | guess) U use & !escape]"
    examples:
      - language: c
        bad: |
          void finish_log(FILE *log) {
              fclose(log);
              fputs("done\n", log);
          }
        good: |
          void finish_log(FILE *log) {
              fputs("done\n", log);
              fclose(log);
          }
      - language: java
        bad: |
          import java.io.FileWriter;
          import java.io.IOException;

          class Journal {
              void save(String path, String text) throws IOException {
                  FileWriter out = new FileWriter(path);
                  try (out) {
                      out.write(text);
                  }
                  out.write("\n");
              }
          }
        good: |
          import java.io.FileWriter;
          import java.io.IOException;

          class Journal {
              void save(String path, String text) throws IOException {
                  FileWriter out = new FileWriter(path);
                  try (out) {
                      out.write(text);
                      out.write("\n");
                  }
              }
          }
