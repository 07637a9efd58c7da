/* Tells senders what it was that they sent, when it is no picture we take. */
#pragma once

#include "render/context.h"

/* Sets a 415 (a 400 for no bytes at all) with the cure, and returns false. */
bool refuse_input(const struct input *input, struct problem *problem);
