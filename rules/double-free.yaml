rules:
  - id: double-free
    languages: [c]
    severity: error
    cwe: 415
    summary: Memory is freed twice.
    explanation: |
      A second free corrupts the allocator, or frees a block that now belongs to something else. It typically
      happens when an error path frees a pointer and then joins the common cleanup.

      Free in one place only, or set the pointer to null after the first free.
    message: "{subject} is freed twice"
    at: "free"
    violation: "EX E[!(deref | use | guess) U free]"
    examples:
      - language: c
        bad: |
          int send_and_free(int fd, char *text) {
              int status = 0;
              if (write(fd, text, strlen(text)) < 0) {
                  free(text);
                  status = -1;
              }
              free(text);
              return status;
          }
        good: |
          int send_and_free(int fd, char *text) {
              int status = 0;
              if (write(fd, text, strlen(text)) < 0) {
                  status = -1;
              }
              free(text);
              return status;
          }
