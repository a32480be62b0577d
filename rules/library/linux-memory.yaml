# The Linux kernel: allocators, error pointers, reference counts, and helpers that keep nothing.
models:
  # Whole pages have no model, since their addresses are numbers that code steps through.
  # With __GFP_NOFAIL, which is 0x8000 in Linux 6.1, an allocation does not fail.
  - call: [kmalloc, kzalloc, kmalloc_node, kzalloc_node, kmalloc_track_caller, kmalloc_node_track_caller, __kmalloc,
           __kmalloc_node, kvmalloc, kvzalloc, kvmalloc_node, kvzalloc_node, __vmalloc,
           kmem_cache_alloc, kmem_cache_zalloc, kmem_cache_alloc_node]
    outcomes: [{ returns: nonnull, alloc: return }, { returns: null, requires: { arg1 & 0x8000: 0 } }]
  - call: [kcalloc, kmalloc_array, kcalloc_node, kmalloc_array_node, kvcalloc, kvmalloc_array, kmem_cache_alloc_lru]
    outcomes: [{ returns: nonnull, alloc: return }, { returns: null, requires: { arg2 & 0x8000: 0 } }]
  - call: [vmalloc, vzalloc, vcalloc, vmalloc_array, vmalloc_node, vzalloc_node, vmalloc_user, vmalloc_32,
           vmalloc_32_user, vmalloc_huge, __vmalloc_array, __vcalloc,
           bitmap_alloc, bitmap_zalloc, bitmap_alloc_node, bitmap_zalloc_node,
           kstrdup, kstrdup_const, kstrndup, kmemdup_nul, kasprintf, kvasprintf, match_strdup]
    outcomes: &allocates [{ returns: nonnull, alloc: return }, { returns: null }]
  - { call: [kmemdup, kmemdup_array, kvmemdup], escape: "*arg0", outcomes: *allocates }
  - call: [memdup_user, memdup_user_nul, memdup_array_user, vmemdup_user, vmemdup_array_user, strndup_user]
    outcomes: [{ returns: nonnull, alloc: return }, { returns: negative }]
  - call: krealloc
    outcomes: [{ returns: nonnull, free: arg0, alloc: return }, { returns: null, requires: { arg2 & 0x8000: 0 } }]
  - call: [krealloc_array, kvrealloc]
    outcomes: [{ returns: nonnull, free: arg0, alloc: return }, { returns: null }]
  - call: [kfree, kfree_const, kfree_sensitive, kzfree, kvfree, kvfree_sensitive, vfree, vfree_atomic, bitmap_free]
    free: arg0
  - { call: [kmem_cache_free, devm_kfree], deref: arg0, free: arg1 }
  # The memory stays readable until a grace period has passed.
  - { call: [kfree_rcu, kvfree_rcu, kfree_rcu_mightsleep, kvfree_rcu_mightsleep], escape: arg0 }
  # The mask is an array or a pointer, by configuration.
  - { call: free_cpumask_var, escape: arg0 }
  # The device owns the memory.
  - call: [devm_kmalloc, devm_kzalloc, devm_kcalloc, devm_kmalloc_array, devm_kstrdup, devm_kasprintf]
    returns: [nonnull, null]

  # A swap of bytes keeps zeros zero and equal values equal, which is all that conditions ask of it.
  - { call: [__fswab16, __fswab32, __fswab64], returns: arg0 }

  # An error pointer is a negative value.
  - { call: [ERR_PTR, ERR_CAST], returns: arg0 }
  # Two outcomes, so that the result stays tied to a later test of the pointer.
  - call: PTR_ERR
    outcomes: [{ returns: arg0, requires: { arg0: negative } }, { returns: arg0, requires: { arg0: nonnegative } }]
  - call: [IS_ERR, IS_ERR_VALUE, xa_is_err]
    outcomes: [{ returns: true, requires: { arg0: negative } }, { returns: false, requires: { arg0: nonnegative } }]
  - call: IS_ERR_OR_NULL
    outcomes:
      - { returns: true, requires: { arg0: negative } }
      - { returns: true, requires: { arg0: null } }
      - { returns: false, requires: { arg0: nonnull } }
  - call: [PTR_ERR_OR_ZERO, xa_err]
    outcomes: [{ returns: negative, requires: { arg0: negative } }, { returns: 0, requires: { arg0: nonnegative } }]

  - { call: [BUG, panic, do_exit, make_task_dead, kthread_exit, kthread_complete_and_exit], returns: never }
  - { call: BUG_ON, requires: { arg0: 0 } }
  # Like `assert`, it counts as active even where a build leaves it out.
  - { call: ASSERT, requires: { arg0: nonzero } }

  # Reference counts. Whoever takes a reference may keep the object.
  - call: [atomic_dec_and_test, atomic_sub_and_test, atomic64_dec_and_test, atomic_long_dec_and_test]
    write: arg0
    unreferences: true
    returns: [true, false]
  - { call: refcount_dec_and_test, write: arg0, unreferences: true, returns: [true, false] }
  - { call: refcount_sub_and_test, write: arg1, unreferences: true, returns: [true, false] }
  - { call: [kref_put, kref_put_lock, kref_put_mutex], write: arg0, escape: arg0..., unreferences: true }
  # These fail only for callers that may not sleep, which is the rare case.
  - { call: [mempool_alloc, bio_alloc, bio_alloc_bioset, bio_alloc_clone], escape: arg0... }
  - call: [atomic_dec_and_lock, atomic_dec_and_mutex_lock, refcount_dec_and_lock, refcount_dec_and_mutex_lock]
    write: arg0
    unreferences: true
    outcomes: &lastLocks [{ returns: true, lock: arg1 }, { returns: false }]
  - call: [atomic_dec_and_lock_irqsave, refcount_dec_and_lock_irqsave]
    write: arg0
    ignore: arg2
    unreferences: true
    outcomes: *lastLocks
  - { call: [kref_get, kref_get_unless_zero, refcount_inc, refcount_inc_not_zero], write: arg0, escape: arg0 }
  - { call: [kref_init, refcount_set, atomic_set, atomic64_set, atomic_long_set, atomic_inc, atomic_dec], write: arg0 }
  - { call: [kref_read, refcount_read, atomic_read, atomic64_read, atomic_long_read], arguments: 1, deref: arg0 }

  # Messages. A null device is printed as such.
  - call: [printk, vprintk, printk_once, printk_ratelimited, print_hex_dump, print_hex_dump_bytes, dump_stack,
           pr_emerg, pr_alert, pr_crit, pr_err, pr_warn, pr_notice, pr_info, pr_cont, pr_debug, pr_devel,
           pr_err_once, pr_warn_once, pr_notice_once, pr_info_once, pr_err_ratelimited, pr_warn_ratelimited,
           pr_notice_ratelimited, pr_info_ratelimited, pr_debug_ratelimited,
           dev_printk, dev_emerg, dev_alert, dev_crit, dev_err, dev_warn, dev_notice, dev_info, dev_dbg, dev_vdbg,
           dev_err_once, dev_warn_once, dev_info_once, dev_err_ratelimited, dev_warn_ratelimited,
           dev_info_ratelimited, dev_dbg_ratelimited, netdev_err, netdev_warn, netdev_info, netdev_dbg]
  - { call: dev_err_probe, returns: arg1 }
  - { call: [seq_printf, seq_puts, seq_write], deref: [arg0, arg1] }
  - { call: sysfs_emit, write: arg0, deref: arg1 }
  - { call: seq_putc, deref: arg0 }
  - { call: sysfs_emit_at, write: arg0, deref: arg2 }
  - { call: [scnprintf, vscnprintf], deref: arg2, returns: nonnegative }

  # Bytes and strings
  - { call: [copy_from_user, __copy_from_user, strncpy_from_user, memzero_explicit, get_random_bytes], write: arg0 }
  - { call: [copy_to_user, __copy_to_user], deref: arg1 }
  - { call: [strscpy, strscpy_pad], write: arg0, deref: arg1 }
  - { call: [sysfs_streq, crypto_memneq], deref: [arg0, arg1] }
  - { call: [memchr_inv, strnchr], deref: arg0, returns: [nonnull, null] }
  - call: [kstrtoint, kstrtouint, kstrtol, kstrtoul, kstrtoll, kstrtoull, kstrtou8, kstrtou16, kstrtou32, kstrtou64,
           kstrtos8, kstrtos16, kstrtos32, kstrtos64]
    deref: arg0
    outcomes: [{ returns: 0, write: arg2 }, { returns: negative }]
  - { call: kstrtobool, outcomes: [{ returns: 0, write: arg1 }, { returns: negative }] }
  - { call: [simple_strtol, simple_strtoul, simple_strtoll, simple_strtoull], deref: arg0 }
