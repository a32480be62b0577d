rules:
  - id: uninitialized-read
    languages: [c]
    severity: error
    cwe: 457
    summary: A local, or a field of a local struct, is read before any write.
    explanation: |
      A local without an initialiser holds whatever was on the stack. The usual causes are a branch that
      forgets the assignment, a jump to a shared cleanup label, and an out-parameter that the callee writes
      only on success.

      Give the variable a value on every path, or test the callee's result before reading it.
    message: "{subject} is read before it has a value"
    at: "declare"
    violation: "EX E[!(def | escape | guess) U use]"
    examples:
      - language: c
        bad: |
          static int parse_digit(char c, int *digit) {
              if (c < '0' || c > '9')
                  return -1;
              *digit = c - '0';
              return 0;
          }

          int doubled(char c) {
              int digit;
              parse_digit(c, &digit);
              return 2 * digit;
          }
        good: |
          static int parse_digit(char c, int *digit) {
              if (c < '0' || c > '9')
                  return -1;
              *digit = c - '0';
              return 0;
          }

          int doubled(char c) {
              int digit;
              if (parse_digit(c, &digit) < 0)
                  return -1;
              return 2 * digit;
          }
