# The Linux kernel's locks. The irqsave forms are macros that fill their flags argument, which may thus be unset.
# Plain semaphores have no model, since one task may release what another took.
models:
  - call: [spin_lock, spin_lock_bh, spin_lock_irq, spin_lock_nested, spin_lock_nest_lock,
           raw_spin_lock, raw_spin_lock_bh, raw_spin_lock_irq, raw_spin_lock_nested, raw_spin_lock_nest_lock,
           write_lock, write_lock_bh, write_lock_irq, write_lock_nested,
           write_seqlock, write_seqlock_bh, write_seqlock_irq, read_seqlock_excl, read_seqlock_excl_bh,
           read_seqlock_excl_irq,
           mutex_lock, mutex_lock_nested, mutex_lock_nest_lock, mutex_lock_io, mutex_lock_io_nested,
           rt_mutex_lock, rt_mutex_lock_nested, rt_mutex_lock_nest_lock,
           down_write, down_write_nested, down_write_nest_lock, percpu_down_write]
    deref: arg0
    lock: arg0
  - call: [spin_lock_irqsave, spin_lock_irqsave_nested, raw_spin_lock_irqsave, raw_spin_lock_irqsave_nested,
           write_lock_irqsave, write_seqlock_irqsave, read_seqlock_excl_irqsave]
    deref: arg0
    lock: arg0
    ignore: arg1

  # Readers of an rwlock may nest. Readers of an rwsem may not: a writer that waits between them deadlocks both.
  - { call: [read_lock, read_lock_bh, read_lock_irq], deref: arg0, lock: arg0, shared: true, reentrant: true }
  - { call: read_lock_irqsave, deref: arg0, lock: arg0, ignore: arg1, shared: true, reentrant: true }
  - { call: [down_read, down_read_nested, percpu_down_read], deref: arg0, lock: arg0, shared: true }
  # One task takes the lock and another releases it.
  - { call: [down_read_non_owner, up_read_non_owner], deref: arg0, escape: arg0 }

  - call: [spin_trylock, spin_trylock_bh, spin_trylock_irq, raw_spin_trylock, raw_spin_trylock_bh,
           raw_spin_trylock_irq, write_trylock, rt_mutex_trylock, down_write_trylock]
    deref: arg0
    outcomes: &attempt [{ returns: true, lock: arg0 }, { returns: false, lock_failed: arg0 }]
  # Other projects have a macro of this name that gives 0 on success. With `arguments`, it is still expanded.
  - { call: mutex_trylock, arguments: 1, deref: arg0, outcomes: *attempt }
  - call: [spin_trylock_irqsave, raw_spin_trylock_irqsave, write_trylock_irqsave]
    deref: arg0
    ignore: arg1
    outcomes: *attempt
  - { call: read_trylock, deref: arg0, shared: true, reentrant: true, outcomes: *attempt }
  - { call: [down_read_trylock, percpu_down_read_trylock], deref: arg0, shared: true, outcomes: *attempt }

  - call: [mutex_lock_interruptible, mutex_lock_interruptible_nested, mutex_lock_killable, mutex_lock_killable_nested,
           rt_mutex_lock_interruptible, rt_mutex_lock_killable, down_write_killable, down_write_killable_nested]
    deref: arg0
    outcomes: &interruptible [{ returns: 0, lock: arg0 }, { returns: -4, lock_failed: arg0 }]
  - call: [down_read_interruptible, down_read_killable, down_read_killable_nested]
    deref: arg0
    shared: true
    outcomes: *interruptible

  - call: [spin_unlock, spin_unlock_bh, spin_unlock_irq, raw_spin_unlock, raw_spin_unlock_bh, raw_spin_unlock_irq,
           read_unlock, read_unlock_bh, read_unlock_irq, write_unlock, write_unlock_bh, write_unlock_irq,
           write_sequnlock, write_sequnlock_bh, write_sequnlock_irq, read_sequnlock_excl, read_sequnlock_excl_bh,
           read_sequnlock_excl_irq, mutex_unlock, rt_mutex_unlock, up_read, up_write, percpu_up_read, percpu_up_write]
    deref: arg0
    unlock: arg0
  - call: [spin_unlock_irqrestore, raw_spin_unlock_irqrestore, read_unlock_irqrestore, write_unlock_irqrestore,
           write_sequnlock_irqrestore, read_sequnlock_excl_irqrestore]
    deref: arg0
    unlock: arg0
    ignore: arg1

  - call: [spin_lock_init, raw_spin_lock_init, rwlock_init, seqlock_init, mutex_init, rt_mutex_init, init_rwsem]
    write: arg0
  # These return with the lock as it was.
  - call: [mutex_destroy, mutex_is_locked, spin_is_locked, spin_needbreak, rwsem_is_locked, rwsem_is_contended,
           assert_spin_locked, raw_spin_is_locked, assert_raw_spin_locked, downgrade_write, cond_resched_lock,
           cond_resched_rwlock_read, cond_resched_rwlock_write]
    deref: arg0
  - call: [lockdep_assert_held, lockdep_assert_held_read, lockdep_assert_held_write, lockdep_assert_held_once,
           lockdep_assert_not_held]

  - call: [msleep, msleep_interruptible, ssleep, usleep_range, schedule_timeout, schedule_timeout_interruptible,
           schedule_timeout_uninterruptible, schedule_timeout_killable, schedule_timeout_idle, synchronize_rcu]
    blocks: true
  - call: [wait_for_completion, wait_for_completion_timeout, wait_for_completion_interruptible,
           wait_for_completion_killable, wait_for_completion_interruptible_timeout,
           wait_for_completion_killable_timeout, wait_for_completion_io, wait_for_completion_io_timeout]
    write: arg0
    blocks: true
