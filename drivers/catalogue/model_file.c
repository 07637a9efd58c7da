#include "drivers/catalogue/model_file.h"

#include "base/value.h"
#include "drivers/catalogue/catalogue.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FILE_SIZE_MAX 65536
#define KEYS_MAX 32
#define BLANKS " \t\r"

const char *const section_names[] = {"init",         "draw",         "fast init", "fast draw",
                                     "partial init", "partial draw", "sleep",     NULL};

const char **section_of(struct model *model, enum section section)
{
    if (section == SECTION_SLEEP)
        return &model->sleep;
    struct procedure *procedure = &model->procedures[section / 2];
    return section % 2 ? &procedure->draw : &procedure->init;
}

static bool is_line_end(const char *text)
{
    return *text == '\n' || (*text == '\r' && text[1] != '\n');
}

/* Blanks what is not content, and joins continued lines, keeping every offset. */
static void clean(char *text)
{
    if (strncmp(text, "\xEF\xBB\xBF", 3) == 0)
        memset(text, ' ', 3);
    for (char *at = text; *at; at++) {
        if (is_line_end(at))
            *at = '\n';
        else if (strncmp(at, "\xC2\xA0", 2) == 0)
            memset(at, ' ', 2);
    }
    for (char *at = text; (at = strchr(at, '#'));)
        memset(at, ' ', strcspn(at, "\n"));
    for (char *at = text; (at = strchr(at, '\\')); at++) {
        size_t length = 1 + strspn(at + 1, BLANKS "\n");
        if (memchr(at, '\n', length))
            memset(at, ' ', length);
    }
}

static char *trim(char *text)
{
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length && strchr(BLANKS, text[length - 1]))
        length--;
    if (length > 1 && (*text == '"' || *text == '\'') && text[length - 1] == *text) {
        text++;
        length -= 2;
    }
    text[length] = '\0';
    return text;
}

/* "[1]" starts a step, and any other bracket a section. */
static bool is_heading(const char *line)
{
    return *line == '[' && line[1] != '1' && line[1] != '2';
}

static bool open_section(struct model_file *file, char *line, const char *body, bool *seen,
                         struct panel_error *error)
{
    char *close = strchr(line, ']');
    if (!close || *trim(close + 1))
        return panel_fail(error, "write a section's name in brackets, on a line of its own");
    *close = '\0';
    char *name = trim(line + 1);
    int section;
    if (!value_choice(name, section_names, &section, error->message))
        return panel_fail(error, "there is no section [%.40s]: %s", name, error->message);
    if (seen[section])
        return panel_fail(error, "[%s] comes twice: keep one", section_names[section]);
    seen[section] = true;
    *section_of(&file->model, (enum section)section) = body;
    /* This ends the section before. */
    *line = '\0';
    return true;
}

static bool add_key(char *line, struct model_key *keys, size_t *count, struct panel_error *error)
{
    char *equals = line + strcspn(line, "=:");
    if (!*equals)
        return panel_fail(error, "write \"key = value\", or start a section such as [init]");
    if (*count == KEYS_MAX)
        return panel_fail(error, "there are more keys than a model has");
    *equals = '\0';
    struct model_key key = {trim(line), trim(equals + 1)};
    for (size_t i = 0; i < *count; i++) {
        if (strcasecmp(keys[i].name, key.name) == 0)
            return panel_fail(error, "%.40s comes twice: keep one", key.name);
    }
    keys[(*count)++] = key;
    return true;
}

static bool parse(struct model_file *file, struct panel_error *error)
{
    struct model_key keys[KEYS_MAX];
    size_t count = 0;
    bool seen[SECTION_COUNT] = {false}, in_sections = false;
    clean(file->text);
    for (char *line = file->text, *next; *line; line = next) {
        char *end = line + strcspn(line, "\n");
        next = *end ? end + 1 : end;
        line += strspn(line, BLANKS);
        if (line == end || (in_sections && !is_heading(line)))
            continue;
        *end = '\0';
        file->blame = line;
        in_sections = is_heading(line);
        if (!(in_sections ? open_section(file, line, next, seen, error)
                          : add_key(line, keys, &count, error)))
            return false;
    }
    return model_keys_apply(file, keys, count, error) && model_sequences_check(file, error);
}

struct model_file *model_file_parse(const char *text, const char *file_name,
                                    struct panel_error *error)
{
    if (strlen(text) > FILE_SIZE_MAX) {
        panel_fail(error, "%s is too long for a model file: keep it under 64 KiB", file_name);
        return NULL;
    }
    struct model_file *file = calloc(1, sizeof *file);
    if (file) {
        file->source = strdup(text);
        file->text = strdup(text);
    }
    if (!file || !file->source || !file->text) {
        panel_fail(error, "there is not enough memory to read %s", file_name);
    } else if (parse(file, error)) {
        return file;
    } else if (file->blame) {
        int line = 1;
        for (ptrdiff_t i = 0; i < file->blame - file->text; i++)
            line += is_line_end(file->source + i);
        panel_fail(error, "%s:%d: %s", file_name, line, error->message);
    } else {
        panel_fail(error, "%s: %s", file_name, error->message);
    }
    model_file_free(file);
    return NULL;
}

void model_file_free(struct model_file *file)
{
    if (file) {
        free(file->source);
        free(file->text);
    }
    free(file);
}

const struct model *model_add(const char *text, const char *file_name, struct panel_error *error)
{
    /* Never freed, since a display may go on using a model that a reload has replaced. */
    static struct model_file *files;
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

    pthread_mutex_lock(&mutex);
    struct model_file *file = files;
    while (file && strcmp(file->source, text) != 0)
        file = file->next;
    if (!file) {
        file = model_file_parse(text, file_name, error);
        if (file) {
            file->next = files;
            files = file;
        }
    }
    pthread_mutex_unlock(&mutex);

    if (file && catalogue_put(&file->model))
        return &file->model;
    if (file)
        panel_fail(error, "%s: the catalogue is full; list fewer model files", file_name);
    return NULL;
}
