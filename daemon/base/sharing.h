/* What the daemon and the worker both say of a sheet that wants a login. */
#pragma once

#define SHARING_ADVICE                                                                             \
    "let anyone with the link view the sheet (in Google Sheets: Share, General access, Anyone "    \
    "with the link), or give the source a login"
