#include "render/command/files.h"

#include "base/fetch.h"
#include "base/file.h"
#include "base/text.h"
#include "render/caps.h"
#include "render/render.h"

#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FETCH_TIMEOUT_MS 30000

static const char *const font_endings[] = {"ttf", "otf", "ttc", "woff", "woff2", NULL};
static const char *const picture_endings[] = {"png", "jpg",  "jpeg", "svg", "webp", "gif",
                                              "bmp", "heic", "avif", "pdf", NULL};

static bool is_url(const char *location)
{
    return strncasecmp(location, "http://", 7) == 0 || strncasecmp(location, "https://", 8) == 0;
}

void files_open(struct files *files, const struct arguments *arguments)
{
    char input[PATH_MAX];
    text_copy(input, sizeof input, is_url(arguments->input) ? "" : arguments->input);
    files->inputs = (struct inputs){0};
    files->limits = &arguments->limits;
    text_copy(files->assets, sizeof files->assets,
              arguments->assets ? arguments->assets : dirname(input));
}

void files_close(struct files *files)
{
    inputs_release(&files->inputs);
}

static bool read_path(struct files *files, const char *path, struct input *out,
                      struct problem *problem)
{
    if (inputs_find(&files->inputs, path, out))
        return true;
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return file_problem(problem, "read", path);
    const bool ok = inputs_add(&files->inputs, fd, path, files->limits->body_bytes, out, problem);
    close(fd);
    return ok;
}

static bool read_url(struct files *files, const char *url, struct input *out,
                     struct problem *problem)
{
    const struct fetch_rules rules = {
        .timeout_ms = FETCH_TIMEOUT_MS, .most_bytes = files->limits->body_bytes, .redirects = 5};
    struct spool body = SPOOL_EMPTY;
    if (inputs_find(&files->inputs, url, out))
        return true;
    *out = (struct input){0};
    const bool ok = fetch_url(url, &rules, &body, problem) &&
                    (body.size == 0 ||
                     inputs_add(&files->inputs, body.fd, url, rules.most_bytes, out, problem));
    spool_close(&body);
    return ok;
}

bool files_read(struct files *files, const char *location, struct input *out,
                struct problem *problem)
{
    if (strcmp(location, "-") == 0)
        return inputs_add(&files->inputs, STDIN_FILENO, "standard input", files->limits->body_bytes,
                          out, problem);
    return is_url(location) ? read_url(files, location, out, problem)
                            : read_path(files, location, out, problem);
}

static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* A layout written for the daemon says "logo" where the folder has logo.png. */
static bool read_asset(struct files *files, const char *name, struct input *out,
                       struct problem *problem)
{
    static const char *const *const kinds[] = {picture_endings, font_endings};
    char path[PATH_MAX + NAME_MAX_LENGTH + 16];
    if (!text_check_name(name, "asset", problem))
        return false;
    snprintf(path, sizeof path, "%s/%s", files->assets, name);
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        for (const char *const *ending = kinds[kind]; *ending && !is_file(path); ending++)
            snprintf(path, sizeof path, "%s/%s.%s", files->assets, name, *ending);
    if (!is_file(path))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "there is no asset \"%s\" in %s; put it there, or give --assets", name,
                           files->assets);
    return read_path(files, path, out, problem);
}

static json_t *describe_asset(struct files *files, const char *name)
{
    struct problem ignored;
    const char *dot = strrchr(name, '.');
    if (!dot || !text_check_name(name, "asset", &ignored))
        return NULL;
    if (text_choice(dot + 1, picture_endings) >= 0)
        return json_pack("{s:s, s:s}", "name", name, "kind", "picture");
    struct input font;
    if (text_choice(dot + 1, font_endings) < 0 || !read_asset(files, name, &font, &ignored))
        return NULL;
    const struct layout_engine *engine = render_layout_engine(&ignored);
    json_t *asset = engine ? engine->inspect_font(&font, &ignored) : NULL;
    json_object_set_new(asset, "name", json_string(name));
    return asset;
}

json_t *files_list_assets(struct files *files)
{
    json_t *assets = json_array();
    struct dirent **entries = NULL;
    const int count = scandir(files->assets, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        json_t *asset = describe_asset(files, entries[i]->d_name);
        if (asset)
            json_array_append_new(assets, asset);
        free(entries[i]);
    }
    free(entries);
    return assets;
}

bool files_read_resource(struct render_context *context, const char *kind, const char *name,
                         struct input *out, struct problem *problem)
{
    struct files *files = context->owner;
    /* Sources are the daemon's to fetch; here a file of the same name stands in. */
    if (strcmp(kind, "url") != 0)
        return read_asset(files, name, out, problem);
    caps_pause_timer();
    const bool ok = read_url(files, name, out, problem);
    caps_resume_timer();
    return ok;
}
