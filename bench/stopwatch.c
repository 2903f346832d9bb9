/* stopwatch LIMIT PROGRAM [ARGUMENT...]
 *
 * Runs a program and ends standard error with a line: seconds, peak resident bytes, exit code, and
 * 1 if it was stopped at LIMIT seconds (0: no limit). Timing from Python would add a millisecond to
 * runs of five, and a child's peak memory starts at that of the process that spawned it. */

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#define MAXRSS_UNIT 1L
#else
#define MAXRSS_UNIT 1024L
#endif

extern char **environ;

static pid_t child;
static volatile sig_atomic_t stopped;

static void stop(int signal) {
    (void)signal;
    stopped = 1;
    kill(child, SIGKILL);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

int main(int count, char **arguments) {
    if (count < 3) {
        fputs("usage: stopwatch LIMIT PROGRAM [ARGUMENT...]\n", stderr);
        return 2;
    }
    signal(SIGALRM, stop);

    const double start = now();
    const int error = posix_spawnp(&child, arguments[2], NULL, NULL, arguments + 2, environ);
    if (error) {
        fprintf(stderr, "cannot run %s: %s\n", arguments[2], strerror(error));
        return 2;
    }
    alarm(atoi(arguments[1]));
    int status;
    struct rusage usage;
    while (wait4(child, &status, 0, &usage) < 0)
        if (errno != EINTR) return 2;
    const double seconds = now() - start;
    alarm(0);

    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    fprintf(stderr, "\n%.9f %ld %d %d\n", seconds, usage.ru_maxrss * MAXRSS_UNIT, code, stopped);
    return 0;
}
