rules:
  - id: check-after-dereference
    languages: [c, java]
    severity: warning
    cwe: 476
    summary: A pointer is tested for null after every path has dereferenced it.
    explanation: |
      Either the pointer can be null, and the program has failed before it reaches the test, or it cannot, and
      the test misleads. A C compiler may also remove such a test.

      Move the test above the first dereference, or delete it.
    message: "{subject} is tested for null after it was dereferenced"
    subject: variable
    direction: backward
    report: start
    at: "test & !macro"
    violation: "!EX E[!deref U (def | entry)] & EX E[!def U deref]"
    examples:
      - language: c
        bad: |
          struct packet { int length; };

          int payload_size(const struct packet *packet) {
              int length = packet->length;
              if (packet == NULL)
                  return 0;
              return length - 8;
          }
        good: |
          struct packet { int length; };

          int payload_size(const struct packet *packet) {
              if (packet == NULL)
                  return 0;
              return packet->length - 8;
          }
      - language: java
        bad: |
          class Names {
              int width(String name) {
                  int length = name.length();
                  if (name == null) {
                      return 0;
                  }
                  return length + 2;
              }
          }
        good: |
          class Names {
              int width(String name) {
                  if (name == null) {
                      return 0;
                  }
                  return name.length() + 2;
              }
          }
