# POSIX, with the common system calls of Linux and the BSDs.
models:
  # Making descriptors
  - call: [open, open64, creat, creat64, shm_open, memfd_create]
    deref: arg0
    outcomes: &descriptor [{ returns: nonnegative, open: return }, { returns: -1 }]
  - { call: [openat, openat64], deref: arg1, outcomes: *descriptor }
  - { call: [mkstemp, mkstemp64, mkostemp, mkstemps, mkostemps], write: arg0, outcomes: *descriptor }
  - call: [socket, dup, epoll_create, epoll_create1, eventfd, timerfd_create, inotify_init, inotify_init1, kqueue,
           posix_openpt, pidfd_open]
    outcomes: *descriptor
  - { call: [accept, accept4], blocks: true, outcomes: *descriptor }
  - call: [pipe, pipe2]
    write: arg0
    outcomes: [{ returns: 0, open: ["arg0[0]", "arg0[1]"] }, { returns: -1 }]
  - call: socketpair
    write: arg3
    outcomes: [{ returns: 0, open: ["arg3[0]", "arg3[1]"] }, { returns: -1 }]
  - call: openpty
    write: [arg0, arg1]
    outcomes: [{ returns: 0, open: ["*arg0", "*arg1"] }, { returns: -1 }]
  - { call: close, close: arg0 }
  # The target may have been closed to make room, and is open afterwards.
  - { call: [dup2, dup3], ignore: arg1, escape: arg1 }

  # Using descriptors. A buffer may be null when its size is zero.
  - call: [read, pread, pread64, readv, preadv, writev, pwritev, lseek, lseek64, fcntl, ioctl, flock, lockf, ftruncate,
           ftruncate64, fchmod, fchown, fchdir, futimens, futimes, fallocate, posix_fallocate, posix_fadvise, isatty,
           ttyname_r, fpathconf, sendfile, splice, copy_file_range, grantpt, unlockpt, ptsname_r, tcflush, tcdrain,
           tcsendbreak, tcgetpgrp, tcsetpgrp, eventfd_read, eventfd_write, timerfd_settime, timerfd_gettime,
           inotify_add_watch, inotify_rm_watch, fgetxattr, fsetxattr, flistxattr, getrandom, getentropy,
           fremovexattr, readahead, tcflow]
  # A pointer that is written to a pipe lives on in the reader.
  - { call: [write, pwrite, pwrite64], escape: "*arg1" }
  - { call: [fsync, fdatasync, syncfs], blocks: true }
  - { call: [fstat, fstat64, fstatfs, fstatvfs, tcgetattr], write: arg1 }
  - { call: tcsetattr, deref: arg2 }
  - { call: [dprintf, vdprintf], arguments: [_, _, ...] }
  - { call: [ttyname, ptsname], returns: [nonnull, null] }
  - { call: [poll, ppoll, select, pselect, epoll_wait, epoll_pwait], blocks: true }
  # A watched descriptor comes back with its events.
  - { call: epoll_ctl, escape: [arg2, "*arg3"] }
  - { call: [mmap, mmap64, munmap, mprotect, msync, madvise, mlock, munlock] }

  # Sockets
  - { call: [listen, shutdown, setsockopt, getsockopt, send, sendto, getnameinfo, if_indextoname] }
  - { call: [bind, sendmsg], deref: arg1 }
  - { call: sendmmsg, write: arg1 }
  - { call: connect, deref: arg1, blocks: true }
  - { call: [recv, recvfrom, recvmsg, recvmmsg], blocks: true }
  - { call: [getsockname, getpeername], write: [arg1, arg2] }
  - call: getaddrinfo
    write: arg3
    blocks: true
    outcomes: [{ returns: 0, alloc: "*arg3" }, { returns: nonzero }]
  - { call: getifaddrs, write: arg0, outcomes: [{ returns: 0, alloc: "*arg0" }, { returns: -1 }] }
  - { call: if_nameindex, outcomes: [{ returns: nonnull, alloc: return }, { returns: null }] }
  - { call: [freeaddrinfo, freeifaddrs, if_freenameindex], free: arg0 }
  - { call: [getservbyname, getprotobyname], deref: arg0, returns: [nonnull, null] }
  - { call: [gethostbyname, gethostbyaddr], deref: arg0, blocks: true, returns: [nonnull, null] }
  - { call: [inet_addr, inet_aton, if_nametoindex], deref: arg0 }
  - { call: inet_pton, deref: arg1, write: arg2 }
  - { call: inet_ntop, deref: arg1, write: arg2, returns: [arg2, null] }
  - { call: [gai_strerror, inet_ntoa], returns: nonnull }

  # Streams and directories
  - call: [popen, setmntent]
    deref: [arg0, arg1]
    outcomes: &handle [{ returns: nonnull, open: return }, { returns: null }]
  - { call: opendir, deref: arg0, outcomes: *handle }
  - { call: fmemopen, escape: arg0, outcomes: *handle }
  - { call: fopencookie, escape: arg0, outcomes: *handle }
  # The buffer outlives the stream.
  - call: [open_memstream, open_wmemstream]
    write: [arg0, arg1]
    escape: [arg0, arg1]
    outcomes: [{ returns: nonnull, open: return, alloc: "*arg0" }, { returns: null }]
  # From here on it is the stream that must be closed, and not the descriptor.
  - call: [fdopen, fdopendir]
    outcomes: [{ returns: nonnull, open: return, wraps: arg0, escape: arg0 }, { returns: null }]
  - { call: endmntent, close: arg0 }
  - { call: closedir, deref: arg0, close: arg0 }
  - { call: pclose, deref: arg0, close: arg0, blocks: true }
  - { call: [fileno, fileno_unlocked, dirfd, rewinddir, seekdir, telldir], deref: arg0 }
  - { call: [readdir, readdir64, getmntent], deref: arg0, returns: [nonnull, null] }
  # The buffer must be freed even when no line was read. Older programs have a getline of their own, of two arguments.
  - call: getline
    arguments: 3
    write: [arg0, arg1]
    deref: arg2
    outcomes: &line [{ free: "*arg0", alloc: "*arg0", returns: [positive, -1] }]
  - { call: getdelim, write: [arg0, arg1], deref: arg3, outcomes: *line }
  - call: scandir
    deref: arg0
    write: arg1
    outcomes: [{ returns: positive, alloc: "*arg1" }, { returns: 0 }, { returns: -1 }]

  # Paths
  - call: [access, unlink, rmdir, mkdir, mkfifo, mknod, chdir, chroot, chmod, chown, lchown, truncate, utime, utimes,
           pathconf, shm_unlink, getxattr, lgetxattr, setxattr, lsetxattr, listxattr, llistxattr, removexattr,
           lremovexattr, umount, umount2, eaccess, euidaccess, lutimes, sem_unlink]
    deref: arg0
  - { call: [stat, stat64, lstat, lstat64, statfs, statvfs, readlink], deref: arg0, write: arg1 }
  - { call: [link, symlink, fnmatch], deref: [arg0, arg1] }
  - { call: [faccessat, unlinkat, mkdirat, fchmodat, fchownat, mknodat, mkfifoat], deref: arg1 }
  - { call: [renameat, renameat2, linkat], deref: [arg1, arg3] }
  - { call: symlinkat, deref: [arg0, arg2] }
  - { call: [fstatat, readlinkat], deref: arg1, write: arg2 }
  - { call: [utimensat, globfree] }
  - { call: glob, deref: arg0, write: arg3 }
  - { call: mkdtemp, write: arg0, returns: [arg0, null] }
  - { call: basename, returns: nonnull }
  - { call: dirname, returns: arg0 }
  - { call: realpath, deref: arg0, returns: [arg1, null] }
  - { call: getcwd, returns: [arg0, null] }
  # Without a buffer, they allocate one.
  - call: realpath
    arguments: [_, null]
    deref: arg0
    outcomes: &allocates [{ returns: nonnull, alloc: return }, { returns: null }]
  - { call: getcwd, arguments: [null, _], outcomes: *allocates }
  - { call: get_current_dir_name, outcomes: *allocates }

  # Memory and the environment
  - { call: posix_memalign, write: arg0, outcomes: [{ returns: 0, alloc: "*arg0" }, { returns: positive }] }
  - { call: setenv, deref: [arg0, arg1] }
  - { call: unsetenv, deref: arg0 }
  - { call: putenv, deref: arg0, escape: arg0 }

  # Processes, signals and users
  - { call: _exit, returns: never }
  # The new program inherits descriptors by the numbers in its arguments, so these keep what they are given.
  - { call: [execl, execle, execlp, execv, execve, execvp, execvpe], deref: arg0, escape: arg1..., returns: -1 }
  - { call: [waitpid, waitid, wait3, wait4, sigwait, sigsuspend], blocks: true }
  - { call: [sem_wait, sem_timedwait], write: arg0, blocks: true }
  - { call: [sem_init, sem_post, sem_trywait, sem_destroy], write: arg0 }
  - { call: [sigemptyset, sigfillset, sigaddset, sigdelset, uname, gethostname], write: arg0 }
  - { call: [getrlimit, getrusage], write: arg1 }
  - call: [kill, sigaction, sigprocmask, sigismember, setrlimit, getpid, getppid, getuid, geteuid, getgid, getegid,
           sysconf, sysctl, sysctlbyname]
  - { call: [getpwnam, getgrnam], deref: arg0, returns: [nonnull, null] }
  - { call: [getpwnam_r, getgrnam_r], deref: arg0, write: [arg1, arg4] }
  - { call: [getpwuid_r, getgrgid_r], write: [arg1, arg4] }
  - { call: [getpwuid, getgrgid, getlogin], returns: [nonnull, null] }
  - { call: [syslog, vsyslog], deref: arg1 }
  - { call: openlog, escape: arg0 }

  # Time
  - { call: [sleep, usleep, nanosleep, clock_nanosleep], blocks: true }
  - { call: [gettimeofday, clock_getres, setitimer, getitimer] }
  - { call: clock_gettime, write: arg1 }
  - { call: [localtime_r, gmtime_r, ctime_r, asctime_r], deref: arg0, write: arg1, returns: [arg1, null] }
  - { call: strptime, deref: [arg0, arg1], write: arg2, returns: [nonnull, null] }

  # Patterns and shared objects. A shared object is commonly left loaded on purpose, so dlopen opens nothing.
  - { call: regcomp, write: arg0, deref: arg1 }
  - { call: regexec, deref: [arg0, arg1] }
  - { call: [regerror, regfree] }
  - { call: dlopen, returns: [nonnull, null] }
  - { call: dlsym, deref: arg1, returns: [nonnull, null] }
  - { call: dlclose, deref: arg0, close: arg0 }
