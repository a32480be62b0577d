# The words by which a function's name or annotation says that it returns holding a lock.
locking:
  announced-by: [lock, trylock, relock, rdlock, wrlock, rlock, wlock, tryrdlock, trywrlock, readlock, writelock,
                 timedlock, acquire, acquires, acq, locks, down read, down write]
  never-by: [unlock, un lock, no lock, without lock, release lock, drop lock, lock held, lock release]
