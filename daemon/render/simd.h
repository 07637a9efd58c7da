/* Which kernels this processor runs. */
#pragma once

#include <stdbool.h>

enum simd_path { SIMD_PORTABLE, SIMD_AVX2, SIMD_NEON };

/* The best path, or the portable one when `allowed` is false. */
enum simd_path simd_choose(bool allowed);
const char *simd_name(enum simd_path path);
