/* A waveform (LUT) that the maker supplies for one batch of panels. */
#pragma once

#include "drivers/settings.h"

/* Reads `waveform_file` into `waveforms`. It may hold raw bytes, hexadecimal text or arrays. */
bool waveform_file_load(struct panel_settings *settings, struct panel_error *error);
