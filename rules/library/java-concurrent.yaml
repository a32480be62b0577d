# java.util.concurrent, with its locks and atomics.
models:
  - { type: java.util.concurrent.locks.Lock, call: [lock, lockInterruptibly], lock: receiver, reentrant: true }
  - type: java.util.concurrent.locks.Lock
    call: tryLock
    reentrant: true
    outcomes: &attempt [{ returns: true, lock: receiver }, { returns: false, lock_failed: receiver }]
  - { type: java.util.concurrent.locks.Lock, call: unlock, unlock: receiver }
  - { type: java.util.concurrent.locks.Lock, call: newCondition, returns: nonnull }
  - type: &readLock java.util.concurrent.locks.ReentrantReadWriteLock.ReadLock
    call: [lock, lockInterruptibly]
    lock: receiver
    reentrant: true
    shared: true
  - { type: *readLock, call: tryLock, reentrant: true, shared: true, outcomes: *attempt }
  - { type: java.util.concurrent.locks.ReadWriteLock, call: readLock, part: readLock(), returns: nonnull }
  - { type: java.util.concurrent.locks.ReadWriteLock, call: writeLock, part: writeLock(), returns: nonnull }
  # Code that asks whether it holds a lock goes on by the answer, which is not followed.
  - type: [java.util.concurrent.locks.ReentrantLock, java.util.concurrent.locks.ReentrantReadWriteLock,
           java.util.concurrent.locks.ReentrantReadWriteLock.WriteLock]
    call: [isHeldByCurrentThread, isLocked, isWriteLocked, isWriteLockedByCurrentThread, "get*HoldCount"]
    escape: receiver
  # A wait gives the lock up while it sleeps and returns holding it.
  - { type: java.util.concurrent.locks.Condition, call: ["await*", signal, signalAll] }

  - type: &stamped java.util.concurrent.locks.StampedLock
    call: [writeLock, writeLockInterruptibly]
    lock: receiver
    returns: nonzero
  - { type: *stamped, call: [readLock, readLockInterruptibly], lock: receiver, shared: true, returns: nonzero }
  - type: *stamped
    call: tryWriteLock
    outcomes: &stamp [{ returns: nonzero, lock: receiver }, { returns: 0, lock_failed: receiver }]
  - { type: *stamped, call: tryReadLock, shared: true, outcomes: *stamp }
  - { type: *stamped, call: [unlock, unlockRead, unlockWrite], unlock: receiver }
  - { type: *stamped, call: asWriteLock, part: asWriteLock(), returns: nonnull }
  - { type: *stamped, call: asReadLock, part: asReadLock(), returns: nonnull }
  - { type: *stamped, call: [tryOptimisticRead, validate] }
  # What these do depends on the stamp.
  - { type: *stamped, call: ["tryConvertTo*", "tryUnlock*", "is*"], escape: receiver }

  # Waiting. A semaphore is no lock here, since one thread may release what another acquired.
  - call: [java.util.concurrent.TimeUnit.sleep, java.util.concurrent.CountDownLatch.await,
           java.util.concurrent.ExecutorService.awaitTermination, java.util.concurrent.Semaphore.acquire,
           java.util.concurrent.Semaphore.acquireUninterruptibly, java.util.concurrent.CyclicBarrier.await,
           java.util.concurrent.Future.get, java.util.concurrent.locks.LockSupport.park*]
    blocks: true
  - { type: java.util.concurrent.BlockingQueue, call: [take, takeFirst, takeLast], blocks: true, returns: nonnull }
  - type: java.util.concurrent.BlockingQueue
    call: [put, putFirst, putLast]
    deref: arg0
    escape: arg0
    blocks: true
  - call: [java.util.concurrent.TimeUnit.to*, java.util.concurrent.TimeUnit.convert,
           java.util.concurrent.CountDownLatch.countDown, java.util.concurrent.CountDownLatch.getCount,
           java.util.concurrent.Semaphore.release, java.util.concurrent.Semaphore.tryAcquire,
           java.util.concurrent.Future.isDone, java.util.concurrent.Future.isCancelled,
           java.util.concurrent.locks.LockSupport.unpark]
  - { type: java.util.concurrent.ExecutorService, call: [isShutdown, isTerminated, shutdown], ignore: receiver }

  - type: [java.util.concurrent.atomic.AtomicBoolean, java.util.concurrent.atomic.AtomicInteger,
           java.util.concurrent.atomic.AtomicLong, java.util.concurrent.atomic.AtomicReference,
           java.util.concurrent.atomic.LongAdder]
    call: [new, get, set, lazySet, getAndSet, compareAndSet, incrementAndGet, decrementAndGet, addAndGet,
           getAndIncrement, getAndDecrement, getAndAdd, increment, decrement, add, sum]
    escape: arg0...
