rules:
  - id: unchecked-null-result
    languages: [c, java]
    severity: warning
    enabled: false
    cwe: 690
    summary: The result of a library call that may fail is used untested.
    explanation: |
      Calls such as `malloc`, `fopen`, `getenv`, `Map.get` and `readLine` return null when they fail or find
      nothing. Test the result before it is used.

      The rule is off by default, because much code knows that the key is present or treats a failed
      allocation as fatal anyway.
    message: "{subject} may be null and is dereferenced without a test"
    at: "failed"
    violation: "EX E[!(test | deref) U deref]"
    examples:
      - language: c
        bad: |
          size_t home_length(void) {
              const char *home = getenv("HOME");
              return strlen(home);
          }
        good: |
          size_t home_length(void) {
              const char *home = getenv("HOME");
              return home != NULL ? strlen(home) : 0;
          }
      - language: java
        bad: |
          import java.util.Map;

          class Settings {
              String host(Map<String, String> values) {
                  String host = values.get("host");
                  return host.trim();
              }
          }
        good: |
          import java.util.Map;

          class Settings {
              String host(Map<String, String> values) {
                  String host = values.get("host");
                  return host == null ? "localhost" : host.trim();
              }
          }
