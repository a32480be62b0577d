rules:
  - id: resource-leak
    languages: [c, java]
    severity: warning
    cwe: [772, 775]
    summary: A file, descriptor, socket, stream or JDBC object is lost while open.
    explanation: |
      A process has few descriptors, and output that is never closed may never be written. In Java, an
      exception between the opening and the `close` leaks the resource too, and so does a stream made inline
      as an argument that the receiver leaves open.

      Close the resource on every way out; in Java, with try-with-resources. Closing a wrapper closes what it
      wraps.
    message: "{subject} is not closed"
    at: "open"
    violation: "EX E[!(close | escape | guess) U lost]"
    examples:
      - language: c
        bad: |
          int read_header(const char *path, char *header) {
              int fd = open(path, O_RDONLY);
              if (fd < 0)
                  return -1;
              if (read(fd, header, 16) != 16)
                  return -1;
              close(fd);
              return 0;
          }
        good: |
          int read_header(const char *path, char *header) {
              int fd = open(path, O_RDONLY);
              if (fd < 0)
                  return -1;
              ssize_t size = read(fd, header, 16);
              close(fd);
              return size == 16 ? 0 : -1;
          }
      - language: java
        bad: |
          import java.io.FileInputStream;
          import java.io.IOException;
          import java.util.Properties;

          class Config {
              void load(Properties settings, String path) throws IOException {
                  settings.load(new FileInputStream(path));
              }
          }
        good: |
          import java.io.FileInputStream;
          import java.io.IOException;
          import java.util.Properties;

          class Config {
              void load(Properties settings, String path) throws IOException {
                  try (FileInputStream in = new FileInputStream(path)) {
                      settings.load(in);
                  }
              }
          }
