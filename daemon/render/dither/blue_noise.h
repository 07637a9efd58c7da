/* A mask that tiles. The cells below any level are evenly spread, and each level is as common. */
#pragma once

#include <stdint.h>

enum { NOISE_SIZE = 64 };

extern const uint8_t blue_noise[NOISE_SIZE][NOISE_SIZE];
