/* For LD_PRELOAD on x86-64. It changes no data and no result, and only stops the process twice, as
 * the scheduler could: before it takes SQLite's checkpoint lock, and STEPS instructions after. */
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <ucontext.h>

#define CHECKPOINT_LOCK_BYTE 121
#define TRAP_FLAG 0x100

static volatile long steps_left;

static void step(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)info;
    if (--steps_left <= 0) {
        ((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL] &= ~TRAP_FLAG;
        (void)raise(SIGSTOP);
    }
}

int fcntl64(int descriptor, int command, ...)
{
    static bool paused;
    va_list arguments;
    va_start(arguments, command);
    struct flock *lock = va_arg(arguments, void *);
    va_end(arguments);
    int (*real)(int, int, ...) = dlsym(RTLD_NEXT, "fcntl64");
    const char *steps = getenv("STEPS");
    if (paused || !steps || command != F_SETLK || lock->l_type != F_WRLCK ||
        lock->l_start != CHECKPOINT_LOCK_BYTE || lock->l_len != 1) {
        return real(descriptor, command, lock);
    }
    paused = true;
    steps_left = strtol(steps, NULL, 10);
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = step, .sa_flags = SA_SIGINFO}, NULL);
    (void)raise(SIGSTOP);
    int result = real(descriptor, command, lock);
    __asm__ volatile("pushfq; orq %0, (%%rsp); popfq" : : "i"(TRAP_FLAG));
    return result;
}
