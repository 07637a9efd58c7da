#include "library/folder.h"

#include "base/file.h"
#include "base/json.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool folder_visit(const char *folder, file_taker *take, void *context, struct problem *problem)
{
    struct dirent **entries;
    const int count = folder ? scandir(folder, &entries, NULL, alphasort) : -1;
    if (count < 0)
        return !folder || errno == ENOENT || file_problem(problem, "read", folder);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX + NAME_MAX + 2];
        const char *file = entries[i]->d_name;
        snprintf(path, sizeof path, "%s/%s", folder, file);
        ok = ok && (file[0] == '.' || take(context, path, file, problem));
        free(entries[i]);
    }
    free(entries);
    return ok;
}

struct json_reader {
    size_t limit;
    document_taker *take;
    void *context;
};

static bool read_json(void *context, const char *path, const char *file, struct problem *problem)
{
    const struct json_reader *reader = context;
    const char *suffix = strrchr(file, '.');
    if (!suffix || strcasecmp(suffix, ".json") != 0)
        return true;
    char name[NAME_MAX + 1];
    text_copy(name, (size_t)(suffix - file) + 1, file);
    struct buffer text = {0};
    if (!file_read(path, reader->limit, &text, problem)) {
        buffer_free(&text);
        return false;
    }
    json_t *document = text_check_name(name, "file", problem)
                           ? json_read_text(text.data, text.size, problem)
                           : NULL;
    const bool ok = document && reader->take(reader->context, name, document, problem);
    json_decref(document);
    buffer_free(&text);
    return ok || problem_prefix(problem, "%s", path);
}

bool folder_read_json(const char *folder, size_t limit, document_taker *take, void *context,
                      struct problem *problem)
{
    return folder_visit(folder, read_json, &(struct json_reader){limit, take, context}, problem);
}
