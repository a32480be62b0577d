rules:
  - id: unlock-without-lock
    languages: [c, java]
    severity: error
    cwe: [765, 832]
    summary: A lock is released that the path has released already, or failed to get.
    explanation: |
      In C this is undefined, and may release the lock under another thread; in Java it throws
      IllegalMonitorStateException. The usual causes are an error path that unlocks and then joins the common
      exit, and a try-lock whose failure still reaches the unlock.

      Unlock exactly once for each acquisition that succeeded.
    message: "{subject} is unlocked while it is not held"
    at: "(unlock | lock_failed) & !nested"
    violation: "EX E[!(lock | escape | guess) U unlock]"
    examples:
      - language: c
        bad: |
          struct cache { pthread_mutex_t mutex; int entries; };

          void trim(struct cache *cache) {
              if (pthread_mutex_trylock(&cache->mutex) == 0)
                  cache->entries = 0;
              pthread_mutex_unlock(&cache->mutex);
          }
        good: |
          struct cache { pthread_mutex_t mutex; int entries; };

          void trim(struct cache *cache) {
              if (pthread_mutex_trylock(&cache->mutex) != 0)
                  return;
              cache->entries = 0;
              pthread_mutex_unlock(&cache->mutex);
          }
      - language: java
        bad: |
          import java.util.concurrent.locks.Lock;
          import java.util.concurrent.locks.ReentrantLock;

          class Cache {
              private final Lock lock = new ReentrantLock();
              private int entries;

              void trim() {
                  try {
                      if (lock.tryLock()) {
                          entries = 0;
                      }
                  } finally {
                      lock.unlock();
                  }
              }
          }
        good: |
          import java.util.concurrent.locks.Lock;
          import java.util.concurrent.locks.ReentrantLock;

          class Cache {
              private final Lock lock = new ReentrantLock();
              private int entries;

              void trim() {
                  if (!lock.tryLock()) {
                      return;
                  }
                  try {
                      entries = 0;
                  } finally {
                      lock.unlock();
                  }
              }
          }
