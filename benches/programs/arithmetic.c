/* The same work as a module and as a native program: a filter, a sort and a checksum. */
/* A call that runs for a simulated second stops the PLC, so the work comes in parts. */
#define TURNS 10000
#define CALLS 100

static double history[64];
static int keys[32];

static unsigned turn(unsigned seed) {
    double level = 0;
    for (int tap = 0; tap < 64; tap++) {
        seed = seed * 1664525u + 1013904223u;
        history[tap] = 0.9 * history[tap] + 0.1 * (double)(int)(seed >> 20);
        level += history[tap] / (1.0 + tap);
    }
    for (int next = 0; next < 32; next++) {
        seed = seed * 1664525u + 1013904223u;
        int place = next, key = (int)(seed >> 24);
        for (; place > 0 && keys[place - 1] > key; place--) keys[place] = keys[place - 1];
        keys[place] = key;
    }
    for (int next = 0; next < 32; next++) seed = (seed << 5 | seed >> 27) ^ (unsigned)keys[next] % 7u;
    return seed + (unsigned)level;
}

static unsigned work(unsigned seed) {
    for (int count = 0; count < TURNS; count++) seed = turn(seed);
    return seed;
}

#ifdef __wasm__
#include "tgm.h"

/* In Program_01 the work is interrupted in every slot. data.u32[0] is the checksum, and data.u32[4] counts calls. */
long Program_01(PLC_DATA *pData) {
    unsigned *data = (unsigned *)pData->PData_Memory;
    if (data[1] < CALLS) data[0] = work(data[0]), data[1]++;
    return 1;
}
long Program_Ini(PLC_DATA *pData) { return 1; }
long Program_02(PLC_DATA *pData) { return 1; }
long Program_03(PLC_DATA *pData) { return 1; }
long Program_04(PLC_DATA *pData) { return 1; }
long Program_05(PLC_DATA *pData) { return 1; }
#else
#include <stdio.h>

int main(void) {
    unsigned seed = 0;
    for (int call = 0; call < CALLS; call++) seed = work(seed);
    printf("checksum=%u\n", seed);
}
#endif
