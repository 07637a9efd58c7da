/* Those of workbooks, which the worker gives and the daemon checks. */
#pragma once

#define MEDIA_TYPE_XLSX "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
#define MEDIA_TYPE_ODS "application/vnd.oasis.opendocument.spreadsheet"
