/* Run by the build. That it links shows that FLINT is installed. It succeeds, and prints the path
 * of the library, if FLINT is a shared library that exports every symbol of the shim. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>

#include "symbols.h"

volatile struct symbols linked = {SYMBOLS(SYMBOL_ADDRESS)};

int main(void) {
    Dl_info library;
    void *function = dlsym(RTLD_NEXT, "fmpz_mpoly_mul");
    if (!linked.fmpz_mpoly_mul || !function || !dladdr(function, &library)) return 1;
    void *handle = dlopen(library.dli_fname, RTLD_LAZY);
#define REQUIRE(name) \
    if (!handle || !dlsym(handle, #name)) return 1;
    SYMBOLS(REQUIRE)
    return fputs(library.dli_fname, stdout) < 0;
}
