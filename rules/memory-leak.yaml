rules:
  - id: memory-leak
    languages: [c]
    severity: warning
    cwe: 401
    summary: The last reference to heap memory is lost.
    explanation: |
      Memory that is neither freed nor handed on can never be freed, so a long-running program grows. The
      usual causes are an early return that skips the cleanup, a struct freed without the field that it owns,
      and `p = realloc(p, n)`, which loses the old block when it fails.

      Free the memory on every way out. Memory that is returned, stored where the caller can reach it, or
      passed to unknown code is not reported.
    message: "{subject} is leaked"
    at: "alloc"
    violation: "EX E[!(free | escape | guess) U lost]"
    examples:
      - language: c
        bad: |
          int print_key(const char *line) {
              char *copy = strdup(line);
              if (copy == NULL)
                  return -1;
              char *equals = strchr(copy, '=');
              if (equals == NULL)
                  return -1;
              *equals = '\0';
              puts(copy);
              free(copy);
              return 0;
          }
        good: |
          int print_key(const char *line) {
              char *copy = strdup(line);
              if (copy == NULL)
                  return -1;
              char *equals = strchr(copy, '=');
              if (equals == NULL) {
                  free(copy);
                  return -1;
              }
              *equals = '\0';
              puts(copy);
              free(copy);
              return 0;
          }
