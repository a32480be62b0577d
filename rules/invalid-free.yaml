rules:
  - id: invalid-free
    languages: [c]
    severity: error
    cwe: 590
    summary: Stack, static or literal storage is freed.
    explanation: |
      Only memory from the allocator may be freed; anything else corrupts the heap or aborts the program. It
      typically happens when one pointer holds either a default buffer or an allocated one.

      Free the pointer only on the paths that allocated it.
    message: "{subject} is freed but does not point to heap memory"
    at: "stack | static"
    violation: "EX E[!guess U free]"
    examples:
      - language: c
        bad: |
          void greet(const char *name) {
              char *text = "stranger";
              if (name != NULL)
                  text = strdup(name);
              if (text != NULL)
                  puts(text);
              free(text);
          }
        good: |
          void greet(const char *name) {
              char *text = "stranger";
              if (name != NULL)
                  text = strdup(name);
              if (text != NULL)
                  puts(text);
              if (name != NULL)
                  free(text);
          }
