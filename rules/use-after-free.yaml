rules:
  - id: use-after-free
    languages: [c]
    severity: error
    cwe: 416
    summary: Memory is used after it was freed.
    explanation: |
      Freed memory may already belong to something else, so reading it gives garbage and writing it corrupts
      the heap. The free often hides in a helper that removes or destroys its argument.

      Read what is needed before the memory is freed.
    message: "{subject} is used after it was freed"
    at: "free"
    violation: "EX E[!(free | guess) U (deref | use) & !(free | escape)]"
    examples:
      - language: c
        bad: |
          struct node { struct node *next; };

          void free_list(struct node *node) {
              while (node != NULL) {
                  free(node);
                  node = node->next;
              }
          }
        good: |
          struct node { struct node *next; };

          void free_list(struct node *node) {
              while (node != NULL) {
                  struct node *next = node->next;
                  free(node);
                  node = next;
              }
          }
