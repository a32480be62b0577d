rules:
  - id: lock-order-inversion
    languages: [c, java]
    severity: warning
    cwe: 833
    summary: Two locks are nested in both orders.
    explanation: |
      If one thread holds the first lock and waits for the second while another does the reverse, both wait
      for ever. The two orders may lie in different files and behind calls; the trace shows both.

      Choose one order for the two locks and keep to it everywhere.
    message: "{other} is locked while {subject} is held, and elsewhere in the opposite order"
    join: reversed
    at: "lock"
    violation: "EX E[!(unlock | escape | lost | guess) U lock_other]"
    examples:
      - language: c
        bad: |
          static pthread_mutex_t input = PTHREAD_MUTEX_INITIALIZER;
          static pthread_mutex_t output = PTHREAD_MUTEX_INITIALIZER;
          static int waiting, sent;

          void forward(void) {
              pthread_mutex_lock(&input);
              pthread_mutex_lock(&output);
              sent += waiting;
              pthread_mutex_unlock(&output);
              pthread_mutex_unlock(&input);
          }

          void take_back(void) {
              pthread_mutex_lock(&output);
              pthread_mutex_lock(&input);
              waiting += sent;
              pthread_mutex_unlock(&input);
              pthread_mutex_unlock(&output);
          }
        good: |
          static pthread_mutex_t input = PTHREAD_MUTEX_INITIALIZER;
          static pthread_mutex_t output = PTHREAD_MUTEX_INITIALIZER;
          static int waiting, sent;

          void forward(void) {
              pthread_mutex_lock(&input);
              pthread_mutex_lock(&output);
              sent += waiting;
              pthread_mutex_unlock(&output);
              pthread_mutex_unlock(&input);
          }

          void take_back(void) {
              pthread_mutex_lock(&input);
              pthread_mutex_lock(&output);
              waiting += sent;
              pthread_mutex_unlock(&output);
              pthread_mutex_unlock(&input);
          }
      - language: java
        bad: |
          class Relay {
              private static final Object INPUT = new Object();
              private static final Object OUTPUT = new Object();
              private static int waiting, sent;

              static void forward() {
                  synchronized (INPUT) {
                      synchronized (OUTPUT) {
                          sent += waiting;
                      }
                  }
              }

              static void takeBack() {
                  synchronized (OUTPUT) {
                      synchronized (INPUT) {
                          waiting += sent;
                      }
                  }
              }
          }
        good: |
          class Relay {
              private static final Object INPUT = new Object();
              private static final Object OUTPUT = new Object();
              private static int waiting, sent;

              static void forward() {
                  synchronized (INPUT) {
                      synchronized (OUTPUT) {
                          sent += waiting;
                      }
                  }
              }

              static void takeBack() {
                  synchronized (INPUT) {
                      synchronized (OUTPUT) {
                          waiting += sent;
                      }
                  }
              }
          }
