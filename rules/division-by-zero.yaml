rules:
  - id: division-by-zero
    languages: [c, java]
    severity: error
    cwe: 369
    summary: A divisor that the path shows to be zero is divided by.
    explanation: |
      Integer division or remainder by zero is undefined in C and throws ArithmeticException in Java. The zero
      comes from a constant, from a project function's result, or from the zero side of a test.

      Handle the zero before dividing.
    message: "{subject} is zero when it is used as a divisor"
    at: "zero & !macro"
    violation: "EX E[!(divide | guess) U divide]"
    examples:
      - language: c
        bad: |
          int average(int total, int count) {
              if (count == 0)
                  puts("no samples");
              return total / count;
          }
        good: |
          int average(int total, int count) {
              if (count == 0) {
                  puts("no samples");
                  return 0;
              }
              return total / count;
          }
      - language: java
        bad: |
          class Pager {
              int pages(int items, boolean paged) {
                  int size = 0;
                  if (paged) {
                      size = 20;
                  }
                  return items / size;
              }
          }
        good: |
          class Pager {
              int pages(int items, boolean paged) {
                  int size = 0;
                  if (paged) {
                      size = 20;
                  }
                  return size == 0 ? 1 : items / size;
              }
          }
