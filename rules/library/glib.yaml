# GLib's core. Its allocators abort rather than fail, but for the g_try ones.
models:
  - call: [g_malloc, g_malloc0, g_malloc_n, g_malloc0_n, g_slice_alloc, g_slice_alloc0, g_aligned_alloc, g_strnfill,
           g_strjoin, g_strjoinv, g_build_filename, g_build_filenamev, g_build_path, g_get_current_dir, g_base64_encode,
           g_format_size, g_uuid_string_random, g_error_new, g_error_new_literal, g_timer_new]
    alloc: return
    returns: nonnull
  - call: [g_strdup_printf, g_strdup_vprintf, g_strconcat, g_strsplit, g_strsplit_set, g_strescape, g_ascii_strdown,
           g_ascii_strup, g_utf8_strdown, g_utf8_strup, g_path_get_basename, g_path_get_dirname,
           g_markup_escape_text, g_markup_printf_escaped, g_shell_quote, g_strcompress, g_utf8_casefold,
           g_utf8_substring, g_utf8_make_valid, g_utf8_strreverse, g_uri_escape_string, g_regex_escape_string,
           g_canonicalize_filename, g_filename_display_name, g_filename_display_basename, g_error_copy]
    deref: arg0
    alloc: return
    returns: nonnull
  # The copy of null is null, which is no failure.
  - call: [g_strdup, g_strndup, g_strdupv]
    outcomes: &copies
      - { requires: { arg0: nonnull }, returns: nonnull, alloc: return }
      - { requires: { arg0: null }, returns: arg0 }
  - { call: [g_memdup, g_memdup2], escape: "*arg0", outcomes: *copies }
  - call: [g_try_malloc, g_try_malloc0, g_try_malloc_n, g_try_malloc0_n, g_dir_make_tmp, g_uri_unescape_string]
    outcomes: &allocates [{ returns: nonnull, alloc: return }, { returns: null }]
  - call: [g_find_program_in_path, g_file_read_link, g_filename_to_uri, g_filename_from_uri, g_filename_to_utf8,
           g_filename_from_utf8, g_locale_to_utf8, g_locale_from_utf8, g_utf8_normalize, g_shell_unquote,
           g_key_file_get_string]
    deref: arg0
    outcomes: *allocates
  - { call: [g_realloc, g_realloc_n], free: arg0, alloc: return, returns: nonnull }
  - call: [g_try_realloc, g_try_realloc_n]
    outcomes: [{ returns: nonnull, free: arg0, alloc: return }, { returns: null }]
  - { call: [g_free, g_free_sized, g_aligned_free, g_strfreev, g_error_free, g_timer_destroy], free: arg0 }
  - { call: g_propagate_error, deref: arg1, escape: arg1 }
  - { call: g_autoptr_cleanup_generic_gfree, free: "*arg0" }
  - { call: g_slice_free1, free: arg1 }
  - call: g_file_get_contents
    deref: arg0
    write: arg1
    outcomes: [{ returns: true, alloc: "*arg1" }, { returns: false }]

  # Strings
  - { call: [g_string_new, g_string_new_len, g_string_sized_new], alloc: return, returns: nonnull }
  # Its result is not counted as new memory, since callers often take the characters from the struct beforehand.
  - { call: g_string_free, escape: "*arg0", free: arg0 }
  - call: [g_string_append, g_string_append_c, g_string_append_len, g_string_prepend, g_string_assign,
           g_string_truncate, g_string_erase, g_string_insert, g_string_insert_c, g_string_prepend_c,
           g_string_append_unichar, g_string_set_size]
    write: arg0
    returns: arg0
  - call: [g_string_printf, g_string_append_printf, g_string_append_vprintf, g_strlcpy, g_strlcat, g_sprintf]
    write: arg0
    deref: arg1
  - { call: [g_strchomp, g_strchug, g_strstrip, g_strreverse, g_strdelimit], write: arg0, returns: arg0 }
  - call: [g_str_equal, g_str_has_prefix, g_str_has_suffix, g_ascii_strcasecmp, g_ascii_strncasecmp, g_utf8_collate,
           g_strv_contains, g_fprintf]
    deref: [arg0, arg1]
  - call: [g_str_hash, g_strv_length, g_utf8_strlen, g_utf8_validate, g_ascii_strtod, g_ascii_strtoll,
           g_ascii_strtoull, g_file_test, g_path_is_absolute, g_unlink, g_mkdir_with_parents,
           g_file_set_contents, g_unsetenv, g_timer_elapsed]
    deref: arg0
  - { call: [g_strrstr, g_strstr_len, g_getenv], deref: arg0, returns: [nonnull, null] }
  - { call: [g_snprintf, g_vsnprintf], deref: arg2 }
  - call: [g_strcmp0, g_print, g_printerr, g_printf, g_debug, g_info, g_message, g_warning, g_critical, g_set_error,
           g_set_error_literal, g_prefix_error, g_error_matches, g_setenv]
  - { call: [g_strerror, g_get_home_dir, g_get_tmp_dir], returns: nonnull }
  - { call: [g_error, g_abort, g_assert_not_reached, g_thread_exit], returns: never }

  # Containers. Taking or dropping a reference has no model, so nothing is claimed of the container afterwards.
  - call: [g_hash_table_new, g_hash_table_new_full, g_ptr_array_new, g_ptr_array_sized_new, g_ptr_array_new_full,
           g_ptr_array_new_with_free_func, g_queue_new]
    alloc: return
    returns: nonnull
  - call: [g_hash_table_insert, g_hash_table_replace, g_hash_table_add, g_ptr_array_add, g_queue_push_head,
           g_queue_push_tail]
    write: arg0
    escape: arg1...
  - { call: [g_hash_table_destroy, g_queue_free, g_queue_free_full], free: arg0 }
  - { call: g_ptr_array_free, escape: "*arg0", free: arg0 }
  - { call: g_hash_table_lookup, deref: arg0, returns: [nonnull, null] }
  - { call: [g_hash_table_contains, g_hash_table_size, g_queue_is_empty, g_queue_get_length], deref: arg0 }
  - { call: g_hash_table_remove, write: arg0 }
  - { call: [g_list_length, g_slist_length], returns: nonnegative }

  # Files
  - { call: [g_fopen, g_dir_open], deref: arg0, outcomes: [{ returns: nonnull, open: return }, { returns: null }] }
  - { call: g_open, deref: arg0, outcomes: &descriptor [{ returns: nonnegative, open: return }, { returns: -1 }] }
  - { call: [g_mkstemp, g_mkstemp_full], write: arg0, outcomes: *descriptor }
  - { call: g_file_open_tmp, outcomes: *descriptor }
  - { call: g_dir_read_name, deref: arg0, returns: [nonnull, null] }
  - { call: [g_close, g_dir_close], close: arg0 }

  # Threads
  - { call: [g_mutex_lock, g_rw_lock_writer_lock], deref: arg0, lock: arg0 }
  - { call: g_rec_mutex_lock, deref: arg0, lock: arg0, reentrant: true }
  - { call: g_rw_lock_reader_lock, deref: arg0, lock: arg0, shared: true, reentrant: true }
  - call: [g_mutex_trylock, g_rw_lock_writer_trylock]
    deref: arg0
    outcomes: &attempt [{ returns: true, lock: arg0 }, { returns: false, lock_failed: arg0 }]
  - { call: g_rec_mutex_trylock, deref: arg0, reentrant: true, outcomes: *attempt }
  - { call: g_rw_lock_reader_trylock, deref: arg0, shared: true, reentrant: true, outcomes: *attempt }
  - call: [g_mutex_unlock, g_rec_mutex_unlock, g_rw_lock_writer_unlock, g_rw_lock_reader_unlock]
    deref: arg0
    unlock: arg0
  - { call: [g_mutex_init, g_rec_mutex_init, g_rw_lock_init, g_cond_init], write: arg0 }
  - call: [g_mutex_clear, g_rec_mutex_clear, g_rw_lock_clear, g_cond_clear, g_cond_signal, g_cond_broadcast]
    deref: arg0
  - { call: [g_cond_wait, g_cond_wait_until], deref: [arg0, arg1] }
  - { call: g_usleep, blocks: true }
  - { call: g_thread_join, escape: arg0, blocks: true }
  - call: [g_atomic_int_dec_and_test, g_ref_count_dec, g_atomic_ref_count_dec]
    write: arg0
    unreferences: true
    returns: [true, false]
