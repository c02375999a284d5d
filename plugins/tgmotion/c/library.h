/* The part of the C library that a module may use. math.h, string.h and their kin all lead here. */
#ifndef LABTWIN_LIBRARY_H
#define LABTWIN_LIBRARY_H

#include <float.h>
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define M_E 2.71828182845904523536
#define M_PI 3.14159265358979323846
#define M_PI_2 (M_PI / 2)
#define M_PI_4 (M_PI / 4)
#define M_SQRT2 1.41421356237309504880
#define INFINITY __builtin_inff()
#define HUGE_VAL __builtin_inf()
#define NAN __builtin_nanf("")
#define RAND_MAX 32767

#ifdef __cplusplus
extern "C" {
#endif

#define LABTWIN_UNARY(name) double name(double); float name##f(float);
#define LABTWIN_BINARY(name) double name(double, double); float name##f(float, float);
LABTWIN_UNARY(sin) LABTWIN_UNARY(cos) LABTWIN_UNARY(tan) LABTWIN_UNARY(asin) LABTWIN_UNARY(acos)
LABTWIN_UNARY(atan) LABTWIN_UNARY(sinh) LABTWIN_UNARY(cosh) LABTWIN_UNARY(tanh) LABTWIN_UNARY(exp)
LABTWIN_UNARY(exp2) LABTWIN_UNARY(log) LABTWIN_UNARY(log2) LABTWIN_UNARY(log10) LABTWIN_UNARY(sqrt)
LABTWIN_UNARY(cbrt) LABTWIN_UNARY(fabs) LABTWIN_UNARY(floor) LABTWIN_UNARY(ceil) LABTWIN_UNARY(trunc)
LABTWIN_UNARY(round) LABTWIN_UNARY(rint)
LABTWIN_BINARY(atan2) LABTWIN_BINARY(pow) LABTWIN_BINARY(fmod) LABTWIN_BINARY(hypot) LABTWIN_BINARY(fmin)
LABTWIN_BINARY(fmax) LABTWIN_BINARY(copysign) LABTWIN_BINARY(remainder)
double ldexp(double, int), modf(double, double *);
float ldexpf(float, int);
long lround(double), labs(long);
long long llround(double), llabs(long long);
int abs(int), atoi(const char *), rand(void);
void srand(unsigned);

void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t), *memchr(const void *, int, size_t);
int memcmp(const void *, const void *, size_t);
size_t strlen(const char *), wcslen(const wchar_t *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *), *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int), *strstr(const char *, const char *);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t);
wchar_t *wcscpy(wchar_t *, const wchar_t *), *wcscat(wchar_t *, const wchar_t *);
int wcscmp(const wchar_t *, const wchar_t *);

int printf(const char *, ...), wprintf(const wchar_t *, ...), puts(const char *), putchar(int);
int sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...);
int vsnprintf(char *, size_t, const char *, va_list), swprintf(wchar_t *, size_t, const wchar_t *, ...);

/* Declared only so that their use is refused by name: a module has no heap, files or clock. */
typedef struct FILE FILE;
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *), exit(int);
FILE *fopen(const char *, const char *);
int system(const char *);
long long time(long long *);

#ifdef __cplusplus
}
inline double abs(double value) { return fabs(value); }
inline bool isnan(double value) { return __builtin_isnan(value); }
inline bool isinf(double value) { return __builtin_isinf(value); }
inline bool isfinite(double value) { return __builtin_isfinite(value); }
namespace std {
using ::sin, ::cos, ::tan, ::asin, ::acos, ::atan, ::atan2, ::exp, ::log, ::log10, ::pow, ::sqrt, ::hypot;
using ::abs, ::fabs, ::floor, ::ceil, ::round, ::trunc, ::fmod, ::fmin, ::fmax, ::isnan, ::isinf, ::isfinite;
using ::memcpy, ::memmove, ::memset, ::memcmp, ::strlen, ::strcpy, ::strcmp, ::printf, ::snprintf, ::size_t;
using ::int8_t, ::int16_t, ::int32_t, ::int64_t, ::uint8_t, ::uint16_t, ::uint32_t, ::uint64_t;
}
#else
#define isnan(value) __builtin_isnan(value)
#define isinf(value) __builtin_isinf(value)
#define isfinite(value) __builtin_isfinite(value)
#endif

#endif
