// A CUDA driver that lists an integrated GPU and a card, and goes wrong as MOCK_CUDA says. It runs no kernel.
// Loading it leaves the file "driver-loaded" in the working folder.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MISMATCH = 803, INTEGRATED = 18, PCI_BUS = 33, CAPABILITY_MAJOR = 75, CAPABILITY_MINOR = 76 };

static int is(const char *fault) { return strcmp(getenv("MOCK_CUDA"), fault) == 0; }

static void crash(void) {
    signal(SIGSEGV, SIG_DFL);
    raise(SIGSEGV);
}

__attribute__((constructor)) static void leave_trace(void) { fclose(fopen("driver-loaded", "w")); }

int cuInit(unsigned flags) {
    fputs("chatter without a line's end", stdout);
    fflush(stdout);
    while (is("hang")) pause();
    if (is("crash")) crash();
    return is("mismatch") ? MISMATCH : 0;
}

int cuGetErrorString(int error, const char **text) {
    *text = error == MISMATCH ? "the mock's halves do not match" : "unknown";
    return 0;
}

int cuDriverGetVersion(int *version) { return *version = 12000, 0; }

int cuDeviceGetCount(int *count) { return *count = 2, 0; }

int cuDeviceGet(int *device, int ordinal) { return *device = ordinal, 0; }

int cuDeviceGetName(char *name, int size, int device) { return snprintf(name, size, "Mock %d", device), 0; }

int cuDeviceTotalMem_v2(size_t *bytes, int device) { return *bytes = 8000000000, 0; }

int cuDeviceGetAttribute(int *value, int attribute, int device) {
    *value = attribute == INTEGRATED         ? device == 0
             : attribute == PCI_BUS          ? device
             : attribute == CAPABILITY_MAJOR ? 8
             : attribute == CAPABILITY_MINOR ? 0
                                             : 128;
    return 0;
}

int cuCtxCreate_v2(void **context, unsigned flags, int device) { return crash(), 0; }
