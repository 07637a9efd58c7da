/* Links to spreadsheets, as people copy them from the address bar. */
#pragma once

#include "sources/definition.h"

/* Turns a link to a Google sheet's page into that of the same tab's CSV. Others stay. */
void sheet_link_complete(const struct definition *definition, struct buffer *url);
