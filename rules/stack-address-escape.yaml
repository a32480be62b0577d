rules:
  - id: stack-address-escape
    languages: [c]
    severity: error
    cwe: 562
    summary: A local's address outlives its function.
    explanation: |
      A local dies when its function returns, and the next call reuses its storage. Its address must not be
      returned, or left in a global or in memory that the caller can reach.

      Let the caller provide the storage, or allocate it.
    message: "the address of {subject} outlives {function}"
    at: "stack"
    violation: "E[!guess U outlives]"
    examples:
      - language: c
        bad: |
          const char *port_name(int port) {
              char name[16];
              snprintf(name, sizeof name, "port %d", port);
              return name;
          }
        good: |
          const char *port_name(int port, char *name, size_t size) {
              snprintf(name, size, "port %d", port);
              return name;
          }
