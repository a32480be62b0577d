rules:
  - id: double-lock
    languages: [c, java]
    severity: error
    cwe: [764, 833]
    summary: A non-reentrant lock is taken while it is held.
    explanation: |
      The thread waits for itself for ever. The second acquisition is usually in a callee that is also meant
      to be called without the lock. A C mutex counts as non-reentrant unless the project makes it recursive;
      in Java, `StampedLock` is not reentrant.

      Release the lock before the call, or use a variant of the callee that expects the lock to be held.
    message: "{subject} is locked while it is already held"
    at: "lock"
    define:
      held: "!(lock | unlock | escape | guess)"
      waits: "lock & !(reentrant | attempt)"
    violation: "EX E[held U waits & !shared] | (!shared & EX E[held U waits])"
    examples:
      - language: c
        bad: |
          static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
          static int jobs;

          int job_count(void) {
              pthread_mutex_lock(&mutex);
              int count = jobs;
              pthread_mutex_unlock(&mutex);
              return count;
          }

          void add_job(void) {
              pthread_mutex_lock(&mutex);
              if (job_count() < 100)
                  jobs++;
              pthread_mutex_unlock(&mutex);
          }
        good: |
          static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
          static int jobs;

          int job_count(void) {
              pthread_mutex_lock(&mutex);
              int count = jobs;
              pthread_mutex_unlock(&mutex);
              return count;
          }

          void add_job(void) {
              pthread_mutex_lock(&mutex);
              if (jobs < 100)
                  jobs++;
              pthread_mutex_unlock(&mutex);
          }
      - language: java
        bad: |
          import java.util.concurrent.locks.StampedLock;

          class Counter {
              private final StampedLock lock = new StampedLock();
              private long count;

              long get() {
                  long stamp = lock.readLock();
                  try {
                      return count;
                  } finally {
                      lock.unlockRead(stamp);
                  }
              }

              void increment() {
                  long stamp = lock.writeLock();
                  try {
                      count = get() + 1;
                  } finally {
                      lock.unlockWrite(stamp);
                  }
              }
          }
        good: |
          import java.util.concurrent.locks.StampedLock;

          class Counter {
              private final StampedLock lock = new StampedLock();
              private long count;

              long get() {
                  long stamp = lock.readLock();
                  try {
                      return count;
                  } finally {
                      lock.unlockRead(stamp);
                  }
              }

              void increment() {
                  long stamp = lock.writeLock();
                  try {
                      count++;
                  } finally {
                      lock.unlockWrite(stamp);
                  }
              }
          }
