#include "render/simd.h"

#if defined(__arm__)
#include <sys/auxv.h>
#endif

enum simd_path simd_choose(bool allowed)
{
    if (!allowed)
        return SIMD_PORTABLE;
#if defined(__x86_64__)
    return __builtin_cpu_supports("avx2") ? SIMD_AVX2 : SIMD_PORTABLE;
#elif defined(__aarch64__)
    return SIMD_NEON;
#elif defined(__arm__)
    return (getauxval(AT_HWCAP) & HWCAP_ARM_NEON) ? SIMD_NEON : SIMD_PORTABLE;
#else
    return SIMD_PORTABLE;
#endif
}

const char *simd_name(enum simd_path path)
{
    static const char *const names[] = {"portable", "avx2", "neon"};
    return names[path];
}
