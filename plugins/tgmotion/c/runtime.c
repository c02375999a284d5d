/* Linked into every module: the function table of PLC_DATA, and the library that is not the host's. */
#include "library.h"
#include "tgm.h"

#define HOST(name) __attribute__((import_module("labtwin"), import_name(#name)))
/* A program may bring its own. */
#define WEAK __attribute__((weak))

/* `width` is the size of a character. Both give the length of the whole text. */
HOST(print) int host_print(int severity, int width, const void *format, va_list arguments);
HOST(format) int host_format(void *buffer, size_t size, int width, const void *format, va_list arguments);
HOST(sleep) void host_sleep(long long time);

#define WITH_ARGUMENTS(call) \
    va_list arguments; \
    va_start(arguments, format); \
    int length = call; \
    va_end(arguments)

static int print_ex(int severity, const wchar_t *format, ...) {
    WITH_ARGUMENTS(host_print(severity, 2, format, arguments));
    (void)length;
    return 0;
}
static int print_string(LPCWSTR text) { return print_ex(0, L"%s", text); }
static int print_long(LPCWSTR format, long number) { return print_ex(0, format, number); }
static void sleep_ft(PLARGE_INTEGER time) { host_sleep(time->QuadPart); }
static BOOL can_transmit(ULONG number, ULONG id, ULONG dlc, PUCHAR data) { return 0; }

WEAK int swprintf(wchar_t *buffer, size_t size, const wchar_t *format, ...) {
    WITH_ARGUMENTS(host_format(buffer, size, 2, format, arguments));
    return (size_t)length < size ? length : -1;
}

/* Its name holds the version of the module format. */
const PLC_IMPORT_FUNCTIONS labtwin_module_1 = {
    print_string, print_long, swprintf, sleep_ft, can_transmit, can_transmit, print_ex,
};

WEAK int printf(const char *format, ...) { WITH_ARGUMENTS(host_print(0, 1, format, arguments)); return length; }
WEAK int wprintf(const wchar_t *format, ...) { WITH_ARGUMENTS(host_print(0, 2, format, arguments)); return length; }
WEAK int puts(const char *text) { return printf("%s\n", text); }
WEAK int putchar(int letter) { printf("%c", letter); return letter; }
WEAK int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments) {
    return host_format(buffer, size, 1, format, arguments);
}
WEAK int snprintf(char *buffer, size_t size, const char *format, ...) {
    WITH_ARGUMENTS(vsnprintf(buffer, size, format, arguments));
    return length;
}
WEAK int sprintf(char *buffer, const char *format, ...) {
    WITH_ARGUMENTS(vsnprintf(buffer, INT_MAX, format, arguments));
    return length;
}

WEAK void *memcpy(void *to, const void *from, size_t size) { return __builtin_memmove(to, from, size); }
WEAK void *memmove(void *to, const void *from, size_t size) { return __builtin_memmove(to, from, size); }
WEAK void *memset(void *to, int value, size_t size) { return __builtin_memset(to, value, size); }
WEAK int memcmp(const void *left, const void *right, size_t size) {
    for (const unsigned char *a = left, *b = right; size--; a++, b++)
        if (*a != *b) return *a - *b;
    return 0;
}
WEAK int bcmp(const void *left, const void *right, size_t size) { return memcmp(left, right, size); }
WEAK void *memchr(const void *bytes, int value, size_t size) {
    for (const unsigned char *at = bytes; size--; at++)
        if (*at == (unsigned char)value) return (void *)at;
    return NULL;
}

#define TEXT_FUNCTIONS(letter, length_of, copy, append) \
    WEAK size_t length_of(const letter *text) { \
        size_t length = 0; \
        while (text[length]) length++; \
        return length; \
    } \
    WEAK letter *copy(letter *to, const letter *from) { return memcpy(to, from, (length_of(from) + 1) * sizeof *to); } \
    WEAK letter *append(letter *to, const letter *from) { copy(to + length_of(to), from); return to; }
TEXT_FUNCTIONS(char, strlen, strcpy, strcat)
TEXT_FUNCTIONS(wchar_t, wcslen, wcscpy, wcscat)

WEAK char *stpcpy(char *to, const char *from) { return strcpy(to, from) + strlen(from); }
WEAK char *strncpy(char *to, const char *from, size_t size) {
    for (size_t at = 0; at < size; at++) to[at] = *from ? *from++ : 0;
    return to;
}
WEAK char *strncat(char *to, const char *from, size_t size) {
    char *end = to + strlen(to);
    while (size-- && *from) *end++ = *from++;
    *end = 0;
    return to;
}
WEAK int strncmp(const char *a, const char *b, size_t size) {
    for (; size && *a && *a == *b; size--) a++, b++;
    return size ? (unsigned char)*a - (unsigned char)*b : 0;
}
WEAK int strcmp(const char *a, const char *b) { return strncmp(a, b, SIZE_MAX); }
WEAK int wcscmp(const wchar_t *a, const wchar_t *b) {
    while (*a && *a == *b) a++, b++;
    return *a - *b;
}
WEAK char *strchr(const char *text, int letter) { return memchr(text, letter, strlen(text) + 1); }
WEAK char *strrchr(const char *text, int letter) {
    for (size_t at = strlen(text) + 1; at--;)
        if (text[at] == (char)letter) return (char *)text + at;
    return NULL;
}
WEAK char *strstr(const char *text, const char *wanted) {
    for (size_t length = strlen(wanted); strncmp(text, wanted, length); text++)
        if (!*text) return NULL;
    return (char *)text;
}

WEAK int abs(int value) { return value < 0 ? -value : value; }
WEAK long labs(long value) { return abs(value); }
WEAK long long llabs(long long value) { return value < 0 ? -value : value; }
WEAK long lround(double value) { return round(value); }
WEAK long long llround(double value) { return round(value); }
WEAK double ldexp(double value, int power) { return value * exp2(power / 2) * exp2(power - power / 2); }
WEAK float ldexpf(float value, int power) { return ldexp(value, power); }
WEAK double modf(double value, double *whole) { return value - (*whole = trunc(value)); }
WEAK int atoi(const char *text) {
    while (*text == ' ' || *text == '\t') text++;
    int sign = *text == '-' ? -1 : 1, value = 0;
    for (text += *text == '-' || *text == '+'; *text >= '0' && *text <= '9'; text++) value = 10 * value + *text - '0';
    return sign * value;
}

static unsigned seed = 1;
WEAK void srand(unsigned start) { seed = start; }
WEAK int rand(void) { return (seed = seed * 1103515245u + 12345u) >> 16 & RAND_MAX; }

/* The optimiser calls these by itself. */
WEAK double exp10(double power) { return pow(10, power); }
WEAK float exp10f(float power) { return powf(10, power); }
WEAK void __cxa_pure_virtual(void) { __builtin_trap(); }
WEAK unsigned __int128 __multi3(unsigned __int128 a, unsigned __int128 b) {
    uint64_t a_low = (uint32_t)a, a_high = (uint64_t)a >> 32, b_low = (uint32_t)b, b_high = (uint64_t)b >> 32;
    uint64_t first = a_high * b_low + (a_low * b_low >> 32), second = a_low * b_high + (uint32_t)first;
    uint64_t high = a_high * b_high + (first >> 32) + (second >> 32);
    high += (uint64_t)(a >> 64) * (uint64_t)b + (uint64_t)a * (uint64_t)(b >> 64);
    return (unsigned __int128)high << 64 | (uint64_t)a * (uint64_t)b;
}
