/*
 * What stands in for the compiler and the system headers, so that results do not depend on the machine.
 * The target is GNU C on Linux and x86-64.
 *
 * Every file starts with the text up to the first "header" pragma. After "#pragma varan":
 *   header NAME...      what follows stands in for these headers, where the project does not have them
 *   final, default      whether the definitions that follow outlast the project's own, or give way to them
 *   system NAME...      headers, or directories of them, that a project supplies only from an include directory
 *   prefer DIRECTORY    where to take a header from when several architectures offer it
 *   fallback FROM TO    TO/name.h supplies FROM/name.h
 *
 * The front end knows three words that C has no other way to say: nullptr; __varan_assert(condition), after which
 * the condition holds; and __varan_opaque(values...), an unknown value that reads its operands.
 */

#pragma varan system assert.h ctype.h dirent.h dlfcn.h endian.h err.h errno.h fcntl.h float.h getopt.h glob.h grp.h
#pragma varan system inttypes.h iso646.h limits.h locale.h malloc.h math.h memory.h netdb.h poll.h pthread.h pwd.h
#pragma varan system regex.h sched.h semaphore.h setjmp.h signal.h stdalign.h stdarg.h stdatomic.h stdbool.h stddef.h
#pragma varan system stdint.h stdio.h stdlib.h stdnoreturn.h string.h strings.h syslog.h termios.h threads.h time.h
#pragma varan system unistd.h wchar.h wctype.h arpa/ netinet/ netpacket/ sys/ net/if.h
#pragma varan prefer arch/x86
#pragma varan fallback asm asm-generic

/* The platform. A further configuration may assume otherwise. */
#define __STDC__ 1
#define __STDC_HOSTED__ 1
#define __STDC_VERSION__ 201710L
#define __GNUC__ 12
#define __GNUC_MINOR__ 2
#define __GNUC_PATCHLEVEL__ 0
#define __linux__ 1
#define __unix__ 1
#define __ELF__ 1
#define __x86_64__ 1
#define __LP64__ 1
#define __CHAR_BIT__ 8
#define __SIZEOF_INT__ 4
#define __SIZEOF_LONG__ 8
#define __SIZEOF_LONG_LONG__ 8
#define __SIZEOF_POINTER__ 8
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__
#define __SIZE_TYPE__ unsigned long
#define __PTRDIFF_TYPE__ long
#define __has_attribute(name) 1
#define __has_builtin(name) 1

#pragma varan final
#undef __cplusplus
#undef __OBJC__
#undef __ASSEMBLER__
#undef __ASSEMBLY__
#define NULL nullptr
#define __FILE__ "file"
#define __DATE__ "date"
#define __TIME__ "time"
#define __func__ "function"
#define __FUNCTION__ "function"
#define __PRETTY_FUNCTION__ "function"

/* Other spellings of keywords */
#define __alignof _Alignof
#define __alignof__ _Alignof
#define __asm asm
#define __asm__ asm
#define __attribute __attribute__
#define __const const
#define __const__ const
#define __inline inline
#define __inline__ inline
#define __restrict restrict
#define __restrict__ restrict
#define __signed signed
#define __signed__ signed
#define __thread _Thread_local
#define __typeof typeof
#define __typeof__ typeof
#define __typeof_unqual__ typeof
#define typeof_unqual typeof
#define __volatile volatile
#define __volatile__ volatile
#define __int128 long
#define __extension__
#define __imag__
#define __real__
#define _Complex
#define _Nonnull
#define _Nullable
#define _Pragma(text)

/* The compiler's own functions */
#define __builtin_expect(value, expected) (value)
#define __builtin_expect_with_probability(value, expected, probability) (value)
#define __builtin_constant_p(value) 0
#define __builtin_choose_expr(condition, first, second) ((condition) ? (first) : (second))
#define __builtin_types_compatible_p(...) __varan_opaque()
#define __builtin_object_size(pointer, kind) __varan_opaque()
#define __builtin_dynamic_object_size(pointer, kind) __varan_opaque()
#define __builtin_prefetch(...) ((void) 0)
#define __builtin_assume(condition) __varan_assert(condition)
#define __builtin_va_start(list, ...) __varan_opaque(&(list))
#define __builtin_va_copy(list, source) __varan_opaque(&(list), source)
#define __builtin_va_arg(list, type) ((type) __varan_opaque(list))
#define __builtin_va_end(list) ((void) 0)
_Noreturn void __builtin_unreachable(void);
_Noreturn void __builtin_trap(void);
typedef struct __va_list __builtin_va_list[1];

/*
 * The Linux kernel. Its build defines these, and its commonest macros are given their plain meaning, since their
 * real bodies are mostly compile-time checks.
 */
#if __has_include(<linux/kconfig.h>) && __has_include(<linux/compiler_types.h>)
#define __KERNEL__ 1
#undef __CHECKER__
#define IS_ENABLED(option) (option)
#define IS_BUILTIN(option) (option)
#define IS_REACHABLE(option) (option)
#define IS_MODULE(option) (option##_MODULE)
#define likely(condition) (!!(condition))
#define unlikely(condition) (!!(condition))
#define barrier() ((void) 0)
#define READ_ONCE(place) (place)
#define WRITE_ONCE(place, value) ((place) = (value))
#define data_race(value) (value)
#define smp_load_acquire(pointer) (*(pointer))
#define smp_store_release(pointer, value) (*(pointer) = (value))
#define rcu_access_pointer(place) (place)
#define rcu_dereference(place) (place)
#define rcu_dereference_raw(place) (place)
#define rcu_dereference_check(place, condition) (place)
#define rcu_dereference_bh_check(place, condition) (place)
#define rcu_dereference_protected(place, condition) (place)
#define srcu_dereference_check(place, domain, condition) (place)
#define rcu_assign_pointer(place, value) ((place) = (value))
#define RCU_INIT_POINTER(place, value) ((place) = (value))
#define container_of(pointer, type, member) ((type *) ((char *) (pointer) - __builtin_offsetof(type, member)))
#define container_of_const(pointer, type, member) container_of(pointer, type, member)
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define BUG_ON(condition) __varan_assert(!(condition))
#define WARN_ON(condition) ((condition) ? 1 : 0)
#define WARN_ON_ONCE(condition) ((condition) ? 1 : 0)
#define WARN(condition, ...) ((condition) ? (__varan_opaque(__VA_ARGS__), 1) : 0)
#define WARN_ONCE(condition, ...) ((condition) ? (__varan_opaque(__VA_ARGS__), 1) : 0)
#define BUILD_BUG_ON(condition) ((void) 0)
#define BUILD_BUG_ON_MSG(condition, message) ((void) 0)
#define BUILD_BUG_ON_INVALID(value) ((void) __varan_opaque(value))
#define BUILD_BUG_ON_ZERO(condition) 0
#define compiletime_assert(condition, message) ((void) 0)
#define typecheck(type, value) 1
#define __same_type(...) __varan_opaque()
#define __is_constexpr(value) 0
#define __must_be_array(array) 0
#define min(a, b) __varan_opaque(a, b)
#define max(a, b) __varan_opaque(a, b)
#define min3(a, b, c) __varan_opaque(a, b, c)
#define max3(a, b, c) __varan_opaque(a, b, c)
#define min_t(type, a, b) ((type) __varan_opaque(a, b))
#define max_t(type, a, b) ((type) __varan_opaque(a, b))
#define clamp(value, low, high) __varan_opaque(value, low, high)
#define clamp_t(type, value, low, high) ((type) __varan_opaque(value, low, high))
#define ilog2(value) __varan_opaque(value)
#define struct_size(pointer, member, count) (sizeof(*(pointer)) + __varan_opaque(count))
#define get_user(place, pointer) ((place) = __varan_opaque(pointer), __varan_opaque())
#define __get_user(place, pointer) get_user(place, pointer)
#define put_user(value, pointer) __varan_opaque(value, pointer)
#define __put_user(value, pointer) put_user(value, pointer)
#define test_bit(bit, words) ((words)[(bit) / 64] & 1UL << (bit) % 64)
#define xchg(pointer, value) ({ typeof(*(pointer)) __previous = *(pointer); *(pointer) = (value); __previous; })
#define cmpxchg(...) cmpxchg(__VA_ARGS__)
#define try_cmpxchg(...) try_cmpxchg(__VA_ARGS__)
#define set_current_state(state) ((void) __varan_opaque(state))
#define this_cpu_inc(place) ((void) __varan_opaque(&(place)))
#define this_cpu_dec(place) ((void) __varan_opaque(&(place)))
#define this_cpu_add(place, value) ((void) __varan_opaque(&(place), value))
#define this_cpu_sub(place, value) ((void) __varan_opaque(&(place), value))
#define EXPORT_SYMBOL(name)
#define EXPORT_SYMBOL_GPL(name)
#define EXPORT_SYMBOL_NS(name, space)
#define EXPORT_SYMBOL_NS_GPL(name, space)
#define MODULE_INFO(tag, text)
#pragma varan default
#define CONFIG_64BIT 1
#define CONFIG_X86 1
#define CONFIG_X86_64 1
#define CONFIG_MMU 1
#define CONFIG_SMP 1
#define CONFIG_BLOCK 1
#define CONFIG_BUG 1
#define CONFIG_PRINTK 1
#define CONFIG_NET 1
#define CONFIG_TREE_RCU 1
#define CONFIG_TREE_SRCU 1
#include <linux/compiler_types.h>
#endif
#pragma varan default

/* Standard C and POSIX. A header that is missing may have brought in any of this. */
#define assert(...) __varan_assert(__VA_ARGS__)
#define static_assert _Static_assert
#define offsetof(type, member) __builtin_offsetof(type, member)
#define va_start(...) __builtin_va_start(__VA_ARGS__)
#define va_copy(list, source) __builtin_va_copy(list, source)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_end(list) __builtin_va_end(list)
#define EOF (-1)
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define CHAR_BIT 8
#define CHAR_MIN (-128)
#define CHAR_MAX 127
#define SCHAR_MIN (-128)
#define SCHAR_MAX 127
#define UCHAR_MAX 255
#define SHRT_MIN (-32768)
#define SHRT_MAX 32767
#define USHRT_MAX 65535
#define INT_MIN (-2147483647 - 1)
#define INT_MAX 2147483647
#define UINT_MAX 4294967295U
#define LONG_MIN (-9223372036854775807L - 1)
#define LONG_MAX 9223372036854775807L
#define ULONG_MAX 18446744073709551615UL
#define LLONG_MIN LONG_MIN
#define LLONG_MAX LONG_MAX
#define ULLONG_MAX ULONG_MAX
#define SIZE_MAX ULONG_MAX
#define SSIZE_MAX LONG_MAX
#define INT8_MIN SCHAR_MIN
#define INT8_MAX SCHAR_MAX
#define UINT8_MAX UCHAR_MAX
#define INT16_MIN SHRT_MIN
#define INT16_MAX SHRT_MAX
#define UINT16_MAX USHRT_MAX
#define INT32_MIN INT_MIN
#define INT32_MAX INT_MAX
#define UINT32_MAX UINT_MAX
#define INT64_MIN LONG_MIN
#define INT64_MAX LONG_MAX
#define UINT64_MAX ULONG_MAX
#define INTPTR_MAX LONG_MAX
#define UINTPTR_MAX ULONG_MAX
#define INT32_C(value) value
#define UINT32_C(value) value##U
#define INT64_C(value) value##L
#define UINT64_C(value) value##UL
#define PATH_MAX 4096
#define BUFSIZ 8192
#define MAP_FAILED ((void *) -1)
enum { STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO };
enum { SEEK_SET, SEEK_CUR, SEEK_END };
enum {
    EPERM = 1, ENOENT, ESRCH, EINTR, EIO, ENXIO, E2BIG, ENOEXEC, EBADF, ECHILD, EAGAIN, ENOMEM, EACCES, EFAULT, ENOTBLK,
    EBUSY, EEXIST, EXDEV, ENODEV, ENOTDIR, EISDIR, EINVAL, ENFILE, EMFILE, ENOTTY, ETXTBSY, EFBIG, ENOSPC, ESPIPE, EROFS,
    EMLINK, EPIPE, EDOM, ERANGE, EDEADLK, ENAMETOOLONG, ENOLCK, ENOSYS, ENOTEMPTY, ELOOP, EWOULDBLOCK = EAGAIN,
    ENOMSG = 42, EIDRM, ENOSTR = 60, ENODATA, ETIME, ENOSR, ENONET, ENOLINK = 67, EPROTO = 71, EMULTIHOP, EBADMSG = 74,
    EOVERFLOW, EBADFD = 77, EILSEQ = 84, ENOTSOCK = 88, EDESTADDRREQ, EMSGSIZE, EPROTOTYPE, ENOPROTOOPT,
    EPROTONOSUPPORT, ESOCKTNOSUPPORT, EOPNOTSUPP, ENOTSUP = EOPNOTSUPP, EPFNOSUPPORT, EAFNOSUPPORT, EADDRINUSE,
    EADDRNOTAVAIL, ENETDOWN, ENETUNREACH, ENETRESET, ECONNABORTED, ECONNRESET, ENOBUFS, EISCONN, ENOTCONN, ESHUTDOWN,
    ETOOMANYREFS, ETIMEDOUT, ECONNREFUSED, EHOSTDOWN, EHOSTUNREACH, EALREADY, EINPROGRESS, ESTALE, EDQUOT = 122,
    ECANCELED = 125, EOWNERDEAD = 130, ENOTRECOVERABLE
};
extern int errno;
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t, pid_t, wchar_t, sig_atomic_t;
typedef long int64_t, intmax_t, intptr_t, ptrdiff_t, ssize_t, off_t, off64_t, time_t, clock_t;
typedef unsigned char uint8_t, u_int8_t, u_char;
typedef unsigned short uint16_t, u_int16_t, u_short, sa_family_t, in_port_t;
typedef unsigned uint32_t, u_int32_t, u_int, uid_t, gid_t, mode_t, socklen_t, in_addr_t, wint_t;
typedef unsigned long uint64_t, u_int64_t, u_long, uintmax_t, uintptr_t, size_t, dev_t, ino_t, pthread_t;
typedef char *caddr_t;
typedef struct FILE FILE;
typedef struct DIR DIR;
typedef __builtin_va_list va_list;
typedef struct __jump_buffer jmp_buf[1], sigjmp_buf[1];
extern FILE *stdin, *stdout, *stderr;
__attribute__((returns_twice)) int setjmp(), _setjmp(), sigsetjmp(), __builtin_setjmp(), vfork(), getcontext();

/* Microsoft C */
#define __forceinline inline
#define __int64 long
#define __cdecl
#define __stdcall
#define __fastcall
#define __pragma(text)
#define __try
#define __finally
#define __except(filter) if (__varan_opaque())

typedef _Bool bool;
enum { false, true };
enum { FALSE, TRUE };

#pragma varan header stdnoreturn.h
#define noreturn _Noreturn

#pragma varan header stdalign.h
#define alignas _Alignas
#define alignof _Alignof

#pragma varan header threads.h
#define thread_local _Thread_local
enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };

#pragma varan header iso646.h
#define and &&
#define and_eq &=
#define bitand &
#define bitor |
#define compl ~
#define not !
#define not_eq !=
#define or ||
#define or_eq |=
#define xor ^
#define xor_eq ^=

#pragma varan header sys/time.h time.h
struct timeval { time_t tv_sec; long tv_usec; };
struct timespec { time_t tv_sec; long tv_nsec; };

#pragma varan header error.h
/* Too many projects have an error() of their own for the name to have a model. Its sibling ends a program alike. */
#define error(...) error_at_line(__VA_ARGS__)

#pragma varan header sys/param.h
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#pragma varan header linux/kernel.h linux/module.h linux/list.h linux/slab.h linux/mutex.h linux/spinlock.h
/* Kernel code that is kept outside the kernel's tree */
#define IS_ENABLED(option) (option)
#define likely(condition) (!!(condition))
#define unlikely(condition) (!!(condition))
#define container_of(pointer, type, member) ((type *) ((char *) (pointer) - __builtin_offsetof(type, member)))
#define BUG_ON(condition) __varan_assert(!(condition))
#define WARN_ON(condition) ((condition) ? 1 : 0)
#define WARN_ON_ONCE(condition) ((condition) ? 1 : 0)
#define __free(function) __attribute__((cleanup(__free_##function)))
#define list_entry(pointer, type, member) container_of(pointer, type, member)
#define list_first_entry(head, type, member) list_entry((head)->next, type, member)
#define list_next_entry(item, member) list_entry((item)->member.next, typeof(*(item)), member)
#define list_for_each_entry(item, head, member) \
    for (item = list_first_entry(head, typeof(*item), member); &item->member != (head); \
         item = list_next_entry(item, member))
#define list_for_each_entry_safe(item, spare, head, member) \
    for (item = list_first_entry(head, typeof(*item), member), spare = list_next_entry(item, member); \
         &item->member != (head); item = spare, spare = list_next_entry(spare, member))

#pragma varan header glib.h glib/glib.h glib-object.h gio/gio.h gtk/gtk.h
#define G_LIKELY(condition) (!!(condition))
#define G_UNLIKELY(condition) (!!(condition))
#define G_BEGIN_DECLS
#define G_END_DECLS
#define G_GNUC_NORETURN __attribute__((noreturn))
#define G_GNUC_UNUSED __attribute__((unused))
#define G_GNUC_PRINTF(format, first)
#define G_STMT_START do
#define G_STMT_END while (0)
#define g_assert(condition) __varan_assert(condition)
#define g_assert_nonnull(pointer) __varan_assert(pointer)
#define g_assert_null(pointer) __varan_assert(!(pointer))
#define g_assert_true(condition) __varan_assert(condition)
#define g_assert_false(condition) __varan_assert(!(condition))
#define g_assert_no_error(error) __varan_assert(!(error))
#define g_assert_cmpint(left, relation, right) __varan_assert((left) relation (right))
#define g_assert_cmpuint(left, relation, right) __varan_assert((left) relation (right))
#define g_return_if_fail(condition) __varan_assert(condition)
#define g_return_val_if_fail(condition, value) __varan_assert(condition)
#define g_new(type, count) ((type *) g_malloc_n(count, sizeof(type)))
#define g_new0(type, count) ((type *) g_malloc0_n(count, sizeof(type)))
#define g_try_new(type, count) ((type *) g_try_malloc_n(count, sizeof(type)))
#define g_try_new0(type, count) ((type *) g_try_malloc0_n(count, sizeof(type)))
#define g_renew(type, pointer, count) ((type *) g_realloc_n(pointer, count, sizeof(type)))
#define g_slice_new(type) ((type *) g_slice_alloc(sizeof(type)))
#define g_slice_new0(type) ((type *) g_slice_alloc0(sizeof(type)))
#define g_slice_free(type, pointer) g_slice_free1(sizeof(type), pointer)
#define g_steal_pointer(place) ({ typeof(*(place)) __stolen = *(place); *(place) = NULL; __stolen; })
#define g_autofree __attribute__((cleanup(g_autoptr_cleanup_generic_gfree)))
#define g_autofd __attribute__((cleanup(g_cleanup)))
#define g_auto(type) g_autofd type
#define g_autoptr(type) g_autofd type *
#define G_LOCK_DEFINE(name) GMutex g__##name##_lock
#define G_LOCK_DEFINE_STATIC(name) static G_LOCK_DEFINE(name)
#define G_LOCK_EXTERN(name) extern G_LOCK_DEFINE(name)
#define G_LOCK(name) g_mutex_lock(&g__##name##_lock)
#define G_TRYLOCK(name) g_mutex_trylock(&g__##name##_lock)
#define G_UNLOCK(name) g_mutex_unlock(&g__##name##_lock)
typedef char gchar;
typedef int gint, gboolean;
typedef unsigned guint;
typedef unsigned long gsize;
typedef void *gpointer;
typedef const void *gconstpointer;

#pragma varan header X11/X.h X11/Xlib.h X11/Xproto.h X11/Xdefs.h X11/Xmd.h X11/Xfuncproto.h
/* The X protocol's status codes, which programs test both by name and against zero */
enum { None };
enum {
    Success, BadRequest, BadValue, BadWindow, BadPixmap, BadAtom, BadCursor, BadFont, BadMatch, BadDrawable, BadAccess,
    BadAlloc, BadColor, BadGC, BadIDChoice, BadName, BadLength, BadImplementation
};
typedef int Bool;
typedef unsigned char CARD8, BYTE;
typedef unsigned short CARD16;
typedef unsigned CARD32;

#pragma varan header sys/queue.h bsd/sys/queue.h
/* The lists and queues of queue(3). Each link knows its successor; a doubly linked one also the pointer to itself. */
#define __VARAN_EACH(item, first, field) for ((item) = (first); (item); (item) = (item)->field)
#define __VARAN_EACH_SAFE(item, first, field, spare) \
    for ((item) = (first); (item) && ((spare) = (item)->field, 1); (item) = (spare))
#define __VARAN_LINK(slot, item, field) ((item)->field = (slot), (slot) = (item))
#define __VARAN_APPEND(first, last, item) ((last) = __varan_opaque(), *(last) = (item), (first) = __varan_opaque())

#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head) { NULL }
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_INIT(head) ((head)->slh_first = NULL)
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_EMPTY(head) ((head)->slh_first == NULL)
#define SLIST_NEXT(item, link) ((item)->link.sle_next)
#define SLIST_FOREACH(item, head, link) __VARAN_EACH(item, (head)->slh_first, link.sle_next)
#define SLIST_FOREACH_SAFE(item, head, link, spare) __VARAN_EACH_SAFE(item, (head)->slh_first, link.sle_next, spare)
#define SLIST_INSERT_HEAD(head, item, link) __VARAN_LINK((head)->slh_first, item, link.sle_next)
#define SLIST_INSERT_AFTER(known, item, link) __VARAN_LINK((known)->link.sle_next, item, link.sle_next)
#define SLIST_REMOVE_HEAD(head, link) ((head)->slh_first = (head)->slh_first->link.sle_next)
#define SLIST_REMOVE_AFTER(known, link) ((known)->link.sle_next = (known)->link.sle_next->link.sle_next)
#define SLIST_REMOVE(head, item, type, link) ((head)->slh_first = __varan_opaque((item)->link.sle_next))

#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head) { NULL, &(head).stqh_first }
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_INIT(head) ((head)->stqh_first = NULL, (head)->stqh_last = &(head)->stqh_first)
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_LAST(head, type, link) ((struct type *) __varan_opaque((head)->stqh_last))
#define STAILQ_EMPTY(head) ((head)->stqh_first == NULL)
#define STAILQ_NEXT(item, link) ((item)->link.stqe_next)
#define STAILQ_FOREACH(item, head, link) __VARAN_EACH(item, (head)->stqh_first, link.stqe_next)
#define STAILQ_FOREACH_SAFE(item, head, link, spare) __VARAN_EACH_SAFE(item, (head)->stqh_first, link.stqe_next, spare)
#define STAILQ_INSERT_HEAD(head, item, link) __VARAN_LINK((head)->stqh_first, item, link.stqe_next)
#define STAILQ_INSERT_TAIL(head, item, link) \
    ((item)->link.stqe_next = NULL, __VARAN_APPEND((head)->stqh_first, (head)->stqh_last, item))
#define STAILQ_INSERT_AFTER(head, known, item, link) __VARAN_LINK((known)->link.stqe_next, item, link.stqe_next)
#define STAILQ_REMOVE_HEAD(head, link) ((head)->stqh_first = (head)->stqh_first->link.stqe_next)
#define STAILQ_REMOVE(head, item, type, link) ((head)->stqh_first = __varan_opaque((item)->link.stqe_next))
#define SIMPLEQ_HEAD STAILQ_HEAD
#define SIMPLEQ_HEAD_INITIALIZER STAILQ_HEAD_INITIALIZER
#define SIMPLEQ_ENTRY STAILQ_ENTRY
#define SIMPLEQ_INIT STAILQ_INIT
#define SIMPLEQ_FIRST STAILQ_FIRST
#define SIMPLEQ_EMPTY STAILQ_EMPTY
#define SIMPLEQ_NEXT STAILQ_NEXT
#define SIMPLEQ_FOREACH STAILQ_FOREACH
#define SIMPLEQ_FOREACH_SAFE STAILQ_FOREACH_SAFE
#define SIMPLEQ_INSERT_HEAD STAILQ_INSERT_HEAD
#define SIMPLEQ_INSERT_TAIL STAILQ_INSERT_TAIL
#define SIMPLEQ_INSERT_AFTER STAILQ_INSERT_AFTER
#define SIMPLEQ_REMOVE_HEAD STAILQ_REMOVE_HEAD
#define SIMPLEQ_REMOVE STAILQ_REMOVE

#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head) { NULL }
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_INIT(head) ((head)->lh_first = NULL)
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_EMPTY(head) ((head)->lh_first == NULL)
#define LIST_NEXT(item, link) ((item)->link.le_next)
#define LIST_FOREACH(item, head, link) __VARAN_EACH(item, (head)->lh_first, link.le_next)
#define LIST_FOREACH_SAFE(item, head, link, spare) __VARAN_EACH_SAFE(item, (head)->lh_first, link.le_next, spare)
#define LIST_INSERT_HEAD(head, item, link) \
    ((item)->link.le_prev = &(head)->lh_first, __VARAN_LINK((head)->lh_first, item, link.le_next))
#define LIST_INSERT_AFTER(known, item, link) \
    ((item)->link.le_prev = &(known)->link.le_next, __VARAN_LINK((known)->link.le_next, item, link.le_next))
#define LIST_INSERT_BEFORE(known, item, link) \
    ((item)->link.le_prev = (known)->link.le_prev, __VARAN_LINK(*(known)->link.le_prev, item, link.le_next))
#define LIST_REMOVE(item, link) (*(item)->link.le_prev = (item)->link.le_next)

#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head) { NULL, &(head).tqh_first }
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_INIT(head) ((head)->tqh_first = NULL, (head)->tqh_last = &(head)->tqh_first)
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_LAST(head, name) ((typeof((head)->tqh_first)) __varan_opaque((head)->tqh_last))
#define TAILQ_EMPTY(head) ((head)->tqh_first == NULL)
#define TAILQ_NEXT(item, link) ((item)->link.tqe_next)
#define TAILQ_PREV(item, name, link) ((typeof(item)) __varan_opaque((item)->link.tqe_prev))
#define TAILQ_FOREACH(item, head, link) __VARAN_EACH(item, (head)->tqh_first, link.tqe_next)
#define TAILQ_FOREACH_SAFE(item, head, link, spare) __VARAN_EACH_SAFE(item, (head)->tqh_first, link.tqe_next, spare)
#define TAILQ_FOREACH_REVERSE(item, head, name, link) \
    for ((item) = TAILQ_LAST(head, name); (item); (item) = TAILQ_PREV(item, name, link))
#define TAILQ_INSERT_HEAD(head, item, link) __VARAN_LINK((head)->tqh_first, item, link.tqe_next)
#define TAILQ_INSERT_TAIL(head, item, link) \
    ((item)->link.tqe_next = NULL, __VARAN_APPEND((head)->tqh_first, (head)->tqh_last, item))
#define TAILQ_INSERT_AFTER(head, known, item, link) __VARAN_LINK((known)->link.tqe_next, item, link.tqe_next)
#define TAILQ_INSERT_BEFORE(known, item, link) __VARAN_LINK(*(known)->link.tqe_prev, item, link.tqe_next)
#define TAILQ_REMOVE(head, item, link) ((head)->tqh_first = __varan_opaque((item)->link.tqe_next))
