#include "base/log.h"

#include "base/file.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static atomic_int threshold = LEVEL_INFO;
static pthread_once_t detection = PTHREAD_ONCE_INIT;
static bool to_journal;

/* The variable is inherited, so it counts only if it names this very stream. */
static void detect_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char own[64];
    if (!stream || fstat(STDERR_FILENO, &status) != 0)
        return;
    snprintf(own, sizeof own, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    to_journal = strcmp(stream, own) == 0;
}

void log_set_level(enum log_level most_verbose)
{
    threshold = (int)most_verbose;
}

void log_write(enum log_level level, const char *format, ...)
{
    if ((int)level > threshold)
        return;
    pthread_once(&detection, detect_journal);

    char message[1200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    struct buffer line = {0};
    if (to_journal)
        buffer_printf(&line, "<%d>", (int)level);
    else if (level <= LEVEL_WARNING)
        buffer_printf(&line, "%s: ", level == LEVEL_ERROR ? "error" : "warning");
    for (const unsigned char *c = (const unsigned char *)message; *c; c++) {
        if (*c < ' ' || *c == 0x7f)
            buffer_printf(&line, "\\x%02x", *c);
        else
            buffer_append(&line, c, 1);
    }
    if (buffer_append(&line, "\n", 1))
        file_write_all(STDERR_FILENO, line.data, line.size);
    buffer_free(&line);
}
