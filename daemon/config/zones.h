/* Names of time zones as people type them. */
#pragma once

#include "base/problem.h"

#define ZONE_NAME_SIZE 64

/* Gives the database's spelling, "America/New_York" for "america/new york", or the nearest one. */
bool zone_resolve(const char *typed, char zone[ZONE_NAME_SIZE], struct problem *problem);
