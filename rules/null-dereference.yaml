rules:
  - id: null-dereference
    languages: [c, java]
    severity: error
    cwe: 476
    summary: A value that the path shows to be null is dereferenced.
    explanation: |
      Dereferencing null crashes a C program and throws NullPointerException in Java. The null comes from a
      literal, from a project function that returns it for "failed" or "not found", or from the null side of a
      test, and is followed through copies, fields and calls.

      Test the value before it is used, or leave the function on the path where it is null. The null result of
      a library call is the business of `unchecked-null-result`.
    message: "{subject} is null when it is dereferenced"
    at: "null & !macro"
    violation: "EX E[!(deref | guess) U deref]"
    examples:
      - language: c
        bad: |
          struct user { int id; int age; struct user *next; };

          static struct user *find(struct user *list, int id) {
              for (; list != NULL; list = list->next)
                  if (list->id == id)
                      return list;
              return NULL;
          }

          int age_of(struct user *list, int id) {
              struct user *user = find(list, id);
              return user->age;
          }
        good: |
          struct user { int id; int age; struct user *next; };

          static struct user *find(struct user *list, int id) {
              for (; list != NULL; list = list->next)
                  if (list->id == id)
                      return list;
              return NULL;
          }

          int age_of(struct user *list, int id) {
              struct user *user = find(list, id);
              return user != NULL ? user->age : -1;
          }
      - language: java
        bad: |
          class Greeter {
              private String title(int rank) {
                  return rank > 0 ? "Captain" : null;
              }

              int width(int rank) {
                  String title = title(rank);
                  return title.length();
              }
          }
        good: |
          class Greeter {
              private String title(int rank) {
                  return rank > 0 ? "Captain" : null;
              }

              int width(int rank) {
                  String title = title(rank);
                  return title == null ? 0 : title.length();
              }
          }
