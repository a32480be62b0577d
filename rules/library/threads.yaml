# POSIX threads and C11 threads. A plain lock is taken to succeed, as nearly all code assumes.
models:
  - { call: [pthread_mutex_lock, pthread_spin_lock, pthread_rwlock_wrlock], deref: arg0, lock: arg0, returns: 0 }
  - { call: pthread_rwlock_rdlock, deref: arg0, lock: arg0, shared: true, reentrant: true, returns: 0 }
  # Code tests for the one error that it expects: EBUSY, which the prelude makes 16, or ETIMEDOUT, 110.
  - call: [pthread_mutex_trylock, pthread_spin_trylock, pthread_rwlock_trywrlock]
    deref: arg0
    outcomes: &attempt [{ returns: 0, lock: arg0 }, { returns: 16, lock_failed: arg0 }]
  - { call: pthread_rwlock_tryrdlock, deref: arg0, shared: true, reentrant: true, outcomes: *attempt }
  - call: [pthread_mutex_timedlock, pthread_mutex_clocklock, pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock]
    deref: arg0
    outcomes: &timed [{ returns: 0, lock: arg0 }, { returns: 110, lock_failed: arg0 }]
  - call: [pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock]
    deref: arg0
    shared: true
    reentrant: true
    outcomes: *timed
  - { call: [pthread_mutex_unlock, pthread_spin_unlock, pthread_rwlock_unlock], deref: arg0, unlock: arg0, returns: 0 }
  - { call: flockfile, deref: arg0, lock: arg0, reentrant: true }
  - call: ftrylockfile
    deref: arg0
    reentrant: true
    outcomes: [{ returns: 0, lock: arg0 }, { returns: nonzero, lock_failed: arg0 }]
  - { call: funlockfile, deref: arg0, unlock: arg0 }

  # A wait gives the mutex up while it sleeps and returns holding it.
  - call: [pthread_cond_wait, pthread_cond_timedwait, pthread_cond_clockwait, cnd_wait, cnd_timedwait]
    deref: [arg0, arg1]

  - call: [pthread_mutex_init, pthread_spin_init, pthread_rwlock_init, pthread_cond_init, pthread_barrier_init,
           pthread_attr_init, pthread_mutexattr_init, pthread_condattr_init, pthread_rwlockattr_init,
           pthread_key_create, mtx_init, cnd_init, tss_create]
    write: arg0
  - call: [pthread_mutex_destroy, pthread_spin_destroy, pthread_rwlock_destroy, pthread_cond_destroy,
           pthread_barrier_destroy, pthread_attr_destroy, pthread_mutexattr_destroy, pthread_condattr_destroy,
           pthread_rwlockattr_destroy, pthread_mutexattr_settype, pthread_mutexattr_setpshared,
           pthread_mutexattr_setprotocol, pthread_mutexattr_setrobust, pthread_condattr_setclock,
           pthread_attr_setdetachstate, pthread_attr_setstacksize, pthread_cond_signal, pthread_cond_broadcast,
           mtx_destroy, cnd_destroy, cnd_signal, cnd_broadcast]
    deref: arg0

  # Only a thread that starts takes its argument over.
  - { call: pthread_create, write: arg0, outcomes: [{ returns: 0, escape: arg3 }, { returns: positive }] }
  - { call: [pthread_setspecific, tss_set], escape: arg1 }
  - { call: [pthread_join, pthread_barrier_wait, thrd_join, thrd_sleep], blocks: true }
  - call: [pthread_self, pthread_equal, pthread_detach, pthread_cancel, pthread_kill, pthread_sigmask,
           pthread_setname_np, pthread_getspecific, sched_yield, thrd_current, thrd_detach, thrd_yield, tss_get]
  - { call: [pthread_exit, thrd_exit], returns: never }

  # The prelude makes thrd_success 0, thrd_busy 1, thrd_error 2, thrd_nomem 3 and thrd_timedout 4.
  - { call: mtx_lock, deref: arg0, lock: arg0, returns: 0 }
  - { call: mtx_trylock, deref: arg0, outcomes: [{ returns: 0, lock: arg0 }, { returns: 1, lock_failed: arg0 }] }
  - { call: mtx_timedlock, deref: arg0, outcomes: [{ returns: 0, lock: arg0 }, { returns: 4, lock_failed: arg0 }] }
  - { call: mtx_unlock, deref: arg0, unlock: arg0, returns: 0 }
  - { call: thrd_create, write: arg0, outcomes: [{ returns: 0, escape: arg2 }, { returns: [2, 3] }] }

locking:
  reentrant-markers:
    - PTHREAD_MUTEX_RECURSIVE
    - PTHREAD_MUTEX_RECURSIVE_NP
    - PTHREAD_RECURSIVE_MUTEX_INITIALIZER
    - PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP
    - mtx_recursive
