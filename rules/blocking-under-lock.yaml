rules:
  - id: blocking-under-lock
    languages: [c, java]
    severity: warning
    enabled: false
    cwe: 667
    summary: A call sleeps or waits while a lock is held.
    explanation: |
      Every thread that wants the lock waits as long as the call does, at whatever call depth it lies. Release
      the lock before the call. Waiting on a condition variable gives the lock up, and is not reported.

      The rule is off by default, because some locks are meant to be held across slow work.
    message: "a call blocks while {subject} is held"
    at: "lock"
    violation: "EX E[!(unlock | escape | lost | guess) U block]"
    examples:
      - language: c
        bad: |
          struct poller { pthread_mutex_t mutex; int rounds; };

          void next_round(struct poller *poller) {
              pthread_mutex_lock(&poller->mutex);
              poller->rounds++;
              sleep(1);
              pthread_mutex_unlock(&poller->mutex);
          }
        good: |
          struct poller { pthread_mutex_t mutex; int rounds; };

          void next_round(struct poller *poller) {
              pthread_mutex_lock(&poller->mutex);
              poller->rounds++;
              pthread_mutex_unlock(&poller->mutex);
              sleep(1);
          }
      - language: java
        bad: |
          class Poller {
              private int rounds;

              void nextRound() throws InterruptedException {
                  synchronized (this) {
                      rounds++;
                      Thread.sleep(1000);
                  }
              }
          }
        good: |
          class Poller {
              private int rounds;

              void nextRound() throws InterruptedException {
                  synchronized (this) {
                      rounds++;
                  }
                  Thread.sleep(1000);
              }
          }
