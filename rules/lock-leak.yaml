rules:
  - id: lock-leak
    languages: [c, java]
    severity: error
    cwe: 667
    summary: A lock is still held on some way out of a function.
    explanation: |
      The next thread that wants the lock waits for ever. The usual cause is an early return or, in Java, an
      exception that skips the unlock; any call into code that cannot be seen may throw.

      Unlock on every way out; in Java, in a `finally` block. A deliberate lock wrapper is not reported, and
      its callers are checked as if they had locked.
    message: "{subject} is still held when {function} ends"
    at: "lock & !borrowed"
    define:
      held: "!(unlock | escape | lost | guess)"
      kept: "E[held U exit]"
      released_on_success: "EF (unlock & E[!lock U exit & !failure])"
      released_on_failure: "EF (unlock & E[!lock U exit & failure])"
      no_wrapper: "released_on_success | E[held U work & kept]"
    violation: >-
      EX E[held U exit & throw & !handover]
      | (EF unlock & EX E[held U exit & failure & !handover])
      | (released_on_failure & EX E[held U exit & failure])
      | (no_wrapper & EX E[held U exit & !handover])
    examples:
      - language: c
        bad: |
          struct account { pthread_mutex_t mutex; int balance; };

          int withdraw(struct account *account, int amount) {
              pthread_mutex_lock(&account->mutex);
              if (account->balance < amount)
                  return -1;
              account->balance -= amount;
              pthread_mutex_unlock(&account->mutex);
              return 0;
          }
        good: |
          struct account { pthread_mutex_t mutex; int balance; };

          int withdraw(struct account *account, int amount) {
              pthread_mutex_lock(&account->mutex);
              if (account->balance < amount) {
                  pthread_mutex_unlock(&account->mutex);
                  return -1;
              }
              account->balance -= amount;
              pthread_mutex_unlock(&account->mutex);
              return 0;
          }
      - language: java
        bad: |
          import java.util.concurrent.locks.Lock;
          import java.util.concurrent.locks.ReentrantLock;

          class Dispatcher {
              private final Lock lock = new ReentrantLock();

              void dispatch(Runnable task) {
                  lock.lock();
                  task.run();
                  lock.unlock();
              }
          }
        good: |
          import java.util.concurrent.locks.Lock;
          import java.util.concurrent.locks.ReentrantLock;

          class Dispatcher {
              private final Lock lock = new ReentrantLock();

              void dispatch(Runnable task) {
                  lock.lock();
                  try {
                      task.run();
                  } finally {
                      lock.unlock();
                  }
              }
          }
