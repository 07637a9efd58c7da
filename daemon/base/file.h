/* Whole files. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

#include <sys/types.h>

/* Appends the file to `out`. More than `limit` bytes is a 413. */
bool file_read(const char *path, size_t limit, struct buffer *out, struct problem *problem);
/* The same for a text file, as text_decode reads it. */
bool file_read_text(const char *path, size_t limit, const char *legacy, struct buffer *out,
                    struct problem *problem);
/* Writes every byte, or fails with errno set. */
bool file_write_all(int fd, const void *data, size_t size);
/* Replaces the file so that a power cut leaves the old one or the new one. */
bool file_replace(const char *path, const void *data, size_t size, mode_t mode,
                  struct problem *problem);
/* Makes the creation or renaming of a file durable. */
bool file_sync_parent(const char *path, struct problem *problem);
/* Creates the directory and its parents. */
bool file_make_directory(const char *path, mode_t mode, struct problem *problem);
/* Memory-backed storage, which takes writes when the disk does not and is empty after a reboot. */
const char *file_runtime_directory(void);
/* Sets "cannot <action> <path>: <errno>", as a 507 for a full or read-only disk. Returns false. */
bool file_problem(struct problem *problem, const char *action, const char *path);
