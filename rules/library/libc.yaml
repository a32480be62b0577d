# The C standard library, with the allocating and string extensions of glibc and the BSDs.
models:
  # Memory
  - call: [malloc, calloc, aligned_alloc, memalign, valloc, pvalloc, __builtin_malloc, __builtin_calloc]
    outcomes: &allocates [{ returns: nonnull, alloc: return }, { returns: null }]
  - call: [strdup, strndup, wcsdup, _strdup, canonicalize_file_name, __builtin_strdup, __builtin_strndup]
    deref: arg0
    outcomes: *allocates
  - call: [realloc, reallocarray, recallocarray, __builtin_realloc]
    outcomes: [{ returns: nonnull, free: arg0, alloc: return }, { returns: null }]
  - { call: reallocf, free: arg0, outcomes: *allocates }
  - { call: [free, free_sized, free_aligned_sized, freezero, __builtin_free], free: arg0 }
  - call: [asprintf, vasprintf]
    write: arg0
    deref: arg1
    outcomes: [{ returns: positive, alloc: "*arg0" }, { returns: -1 }]
  - { call: [alloca, __builtin_alloca], returns: nonnull }
  - { call: [strdupa, strndupa], deref: arg0, returns: nonnull }
  - { call: [tempnam, backtrace_symbols], outcomes: *allocates }
  - { call: malloc_usable_size }

  # Ending the program, or leaving the function for good
  - call: [abort, exit, _Exit, quick_exit, longjmp, _longjmp, siglongjmp, verr, verrx,
           __assert_fail, __assert_perror_fail, __assert_rtn, __assert_func, __stack_chk_fail, __builtin_abort,
           __builtin_exit]
    returns: never
  # Many projects have a logging macro of this name. With `arguments`, such a macro is still expanded.
  - { call: [err, errx, errc], arguments: [_, _, ...], returns: never }
  - { call: error_at_line, requires: { arg0: 0 } }

  # Bytes. A copy of a struct also copies the pointers in it.
  - call: [memcpy, memmove, wmemcpy, wmemmove, __builtin_memcpy, __builtin_memmove]
    write: arg0
    deref: arg1
    escape: "*arg1"
    returns: arg0
  - { call: mempcpy, write: arg0, deref: arg1, escape: "*arg1", returns: nonnull }
  - { call: memccpy, write: arg0, deref: arg1, returns: [nonnull, null] }
  - { call: bcopy, deref: arg0, write: arg1, escape: "*arg0" }
  - { call: [memset, wmemset, memset_explicit, __builtin_memset], write: arg0, returns: arg0 }
  - { call: [bzero, explicit_bzero], write: arg0 }
  - { call: [memcmp, wmemcmp, bcmp, timingsafe_bcmp, timingsafe_memcmp, __builtin_memcmp], deref: [arg0, arg1] }
  # Nothing is read when the size is zero.
  - call: [memcpy, memmove]
    arguments: [_, null, _]
    outcomes: [{ requires: { arg2: 0 }, returns: arg0 }, &readsNull { requires: { arg2: nonzero }, deref: arg1 }]
  - { call: memcmp, arguments: [_, null, _], outcomes: [{ requires: { arg2: 0 }, returns: 0 }, *readsNull] }
  - { call: memmem, deref: [arg0, arg2], returns: [nonnull, null] }

  # Strings
  - { call: [strlen, strnlen, wcslen, wcsnlen, __builtin_strlen], deref: arg0, returns: nonnegative }
  - call: [strcpy, strncpy, strcat, strncat, wcscpy, wcsncpy, wcscat, wcsncat, __builtin_strcpy, __builtin_strncpy]
    write: arg0
    deref: arg1
    returns: arg0
  - { call: [stpcpy, stpncpy], write: arg0, deref: arg1, returns: nonnull }
  - { call: [strlcpy, strlcat], write: arg0, deref: arg1, returns: nonnegative }
  - call: [strcmp, strncmp, strcasecmp, strncasecmp, strcoll, strverscmp, strspn, strcspn, wcscmp, wcsncmp, wcscasecmp,
           wcsncasecmp, wcscoll, wcsspn, wcscspn, __builtin_strcmp, __builtin_strncmp]
    deref: [arg0, arg1]
  - call: [strchr, strrchr, memchr, memrchr, wcschr, wcsrchr, wmemchr, __builtin_strchr]
    deref: arg0
    returns: [nonnull, null]
  - { call: [strstr, strcasestr, strnstr, strpbrk, wcsstr, wcspbrk], deref: [arg0, arg1], returns: [nonnull, null] }
  - { call: [strchrnul, rawmemchr], deref: arg0, returns: nonnull }
  - { call: [strtok, wcstok], deref: arg1, returns: [nonnull, null] }
  - { call: strtok_r, deref: arg1, write: arg2, returns: [nonnull, null] }
  # The first token is the string itself, and may be what is freed.
  - { call: strsep, write: arg0, deref: arg1, escape: "*arg0" }
  - { call: [strxfrm, wcsxfrm, mbstowcs, wcstombs, mbsrtowcs, wcsrtombs], deref: arg1 }
  - { call: [mblen, mbrlen, mbtowc, mbrtowc, wctomb, wcrtomb, strerror_r] }
  - { call: [strerror, strsignal], returns: nonnull }

  # Numbers and characters
  - call: [atoi, atol, atoll, atof, strtol, strtoll, strtoul, strtoull, strtoimax, strtoumax, strtod, strtof, strtold,
           strtonum, wcstol, wcstoll, wcstoul, wcstoull, wcstod]
    deref: arg0
  - { call: [abs, labs, llabs, rand, random], returns: nonnegative }
  - call: [srand, srandom, rand_r, frexp, modf, tolower, toupper, isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
           islower, isprint, ispunct, isspace, isupper, isxdigit]

  # Formatting. snprintf takes a null buffer to measure its output.
  - { call: [printf, vprintf, wprintf, scanf, vscanf, puts, __builtin_printf], deref: arg0 }
  - call: [fprintf, vfprintf, fwprintf, vfwprintf, fscanf, vfscanf, fwscanf, sscanf, vsscanf, swscanf]
    deref: [arg0, arg1]
  - { call: [sprintf, vsprintf, __builtin_sprintf], write: arg0, deref: arg1 }
  - { call: [snprintf, vsnprintf, swprintf, vswprintf, __builtin_snprintf], deref: arg2 }
  - { call: [perror, putchar, getchar, vwarn, vwarnx] }
  - { call: [warn, warnx], arguments: [_, ...] }

  # The bounds-checked functions of Annex K, and Microsoft's spellings
  - { call: [strcpy_s, strncpy_s, strcat_s, strncat_s, wcscpy_s, wcsncpy_s, wcscat_s, memset_s, memmove_s] }
  - { call: [sprintf_s, snprintf_s, vsprintf_s, vsnprintf_s, swprintf_s, _snprintf, _vsnprintf, sscanf_s, strnlen_s] }
  - { call: memcpy_s, escape: "*arg2" }
  - { call: [_stricmp, _strnicmp, stricmp, strnicmp], deref: [arg0, arg1] }
  - call: [fopen_s, _wfopen_s]
    write: arg0
    outcomes: [{ returns: 0, open: "*arg0" }, { returns: positive }]

  # Streams
  - call: [fopen, fopen64, _wfopen]
    deref: [arg0, arg1]
    outcomes: &opens [{ returns: nonnull, open: return }, { returns: null }]
  - { call: [tmpfile, tmpfile64], outcomes: *opens }
  - { call: [freopen, freopen64], deref: [arg1, arg2], escape: arg2, returns: [arg2, null] }
  - { call: fclose, deref: arg0, close: arg0 }
  - call: [fgetc, getc, fgetwc, getc_unlocked, feof, ferror, clearerr, rewind, fseek, fseeko, fseeko64, ftell, ftello,
           ftello64, setlinebuf, fgetc_unlocked, feof_unlocked, ferror_unlocked, clearerr_unlocked, getwc, fwide]
    deref: arg0
  - { call: [fputc, putc, fputwc, putc_unlocked, fputc_unlocked, putwc, ungetc, ungetwc], deref: arg1 }
  - { call: [fputs, fputws, fputs_unlocked, fsetpos], deref: [arg0, arg1] }
  - { call: fgetpos, deref: arg0, write: arg1 }
  - { call: [fgets, fgetws, fgets_unlocked], write: arg0, deref: arg2, returns: [arg0, null] }
  - { call: [fread, fread_unlocked], write: arg0, deref: arg3, returns: nonnegative }
  - call: [fwrite, fwrite_unlocked]
    deref: arg3
    outcomes:
      - { requires: { arg2: nonzero }, deref: arg0, returns: nonnegative }
      - { requires: { arg2: 0 }, returns: 0 }
  - { call: [fflush, fflush_unlocked] }
  - { call: [setbuf, setbuffer, setvbuf], deref: arg0, escape: arg1 }
  - { call: remove, deref: arg0 }
  - { call: rename, deref: [arg0, arg1] }

  # Environment, sorting and time
  - { call: [getenv, secure_getenv], deref: arg0, returns: [nonnull, null] }
  - { call: system, blocks: true }
  - { call: [qsort, qsort_r, setlocale, time, clock, difftime] }
  - { call: bsearch, returns: [nonnull, null] }
  - { call: [localtime, gmtime, ctime, asctime], deref: arg0, returns: [nonnull, null] }
  - { call: [mktime, timegm, timespec_get], write: arg0 }
  - { call: strftime, write: arg0, deref: [arg2, arg3] }

  # Projects name such macros alike, and their definitions are often out of sight.
  - { call: ["*NOT_REACHED", "*NOTREACHED", "*_UNREACHABLE", UNREACHABLE], returns: never }
