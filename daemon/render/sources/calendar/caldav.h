/* A CalDAV collection as one calendar file. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

/*
 * If the text is WebDAV replies, as FETCH_DAV_SEPARATOR joins them, puts in its place a calendar
 * with the collection's name and colour, and then those of its members. Other text stays.
 */
bool caldav_unwrap(struct buffer *text, struct problem *problem);
