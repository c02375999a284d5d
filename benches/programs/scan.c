/* scan.st in C, with no watchdog and no index checks. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

double samples[1000], filtered[1000], a[16][16], b[16][16], c[16][16], integral, plant, checksum;
int32_t keys[64];
uint32_t seed = 1;

static double clamp(double x, double bound) { return x > bound ? bound : x < -bound ? -bound : x; }

__attribute__((noinline)) void scan(void) {
    for (int i = 0; i <= 999; i++) {
        seed = seed * 1664525 + 1013904223;
        samples[i] = (double)(seed / 65536) / 65536.0 - 0.5;
    }

    for (int i = 7; i <= 999; i++) {
        double sum = 0.0;
        for (int j = 0; j <= 7; j++) sum = sum * 0.75 + samples[i - j];
        if (sum > 0.25) filtered[i] = sum * 0.5;
        else if (sum < -0.25) filtered[i] = sum * sum;
        else filtered[i] = 0.0;
    }

    for (int i = 1; i <= 16; i++)
        for (int j = 1; j <= 16; j++) {
            a[i - 1][j - 1] = filtered[i * 16 + j];
            b[i - 1][j - 1] = samples[i * 16 + j];
        }
    for (int i = 0; i < 16; i++)
        for (int j = 0; j < 16; j++) {
            double sum = 0.0;
            for (int k = 0; k < 16; k++) sum += a[i][k] * b[k][j];
            c[i][j] = sum;
        }

    for (int i = 0; i <= 63; i++) {
        int32_t key = (int32_t)(samples[i] * 1000.0);
        int j = i;
        for (; j > 0 && keys[j - 1] > key; j--) keys[j] = keys[j - 1];
        keys[j] = key;
    }

    for (int i = 0; i <= 255; i++) {
        double deviation = filtered[i] - plant;
        integral = clamp(integral + 0.1 * deviation, 0.5);
        plant = 0.9 * plant + 0.1 * (2.0 * deviation + integral);
    }
    checksum = checksum + c[4][6] + keys[20] + plant;
}

int main(int count, char **arguments) {
    for (long scans = count > 1 ? atol(arguments[1]) : 1; scans > 0; scans--) scan();
    printf("checksum=%.17g\n", checksum);
}
