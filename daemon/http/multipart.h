/* Reads multipart/form-data as it arrives: one file into a spool, other fields as parameters. */
#pragma once

#include "base/spool.h"
#include "http/parameters.h"

#define MULTIPART_BOUNDARY_MAX 200
/* All that is not the file: headers and fields together. */
#define FORM_BYTES_MAX ((size_t)256 << 10)

struct multipart;

/*
 * Whether a body that starts with the text `head` is multipart, and with which boundary. The
 * content decides; `content_type`, which may be NULL, only helps to find it after a preamble.
 */
bool multipart_detect(const char *head, const char *content_type,
                      char boundary[MULTIPART_BOUNDARY_MAX + 1]);

/* NULL when memory ran out. Free with multipart_free. */
struct multipart *multipart_create(const char *boundary, struct spool *file,
                                   struct parameters *parameters);
bool multipart_feed(struct multipart *parser, const void *data, size_t size,
                    struct problem *problem);
/* Fails unless the closing boundary was seen. */
bool multipart_finish(const struct multipart *parser, struct problem *problem);
void multipart_free(struct multipart *parser);
