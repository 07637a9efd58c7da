#include "library/content.h"

#include "base/json.h"
#include "library/assets.h"
#include "library/layout_root.h"
#include "library/shelf.h"
#include "library/templates.h"

/* How much of a file's start may be white space before its first brace. */
#define SNIFF_BYTES 4096

static bool may_be_layout(const struct spool *file)
{
    char start[SNIFF_BYTES];
    const size_t size = file->size < sizeof start ? file->size : sizeof start;
    return spool_read_at(file, 0, start, size, &(struct problem){0}) &&
           text_starts_as_json_object(start, size);
}

bool content_of_file(struct library *library, const struct spool *file, struct content *content,
                     struct problem *problem)
{
    content->is_layout = may_be_layout(file);
    json_t *document = content->is_layout ? shelf_parse(library, file, problem) : NULL;
    if (!json_is_object(document)) {
        /* The worker has the last word on what a file is, and words every mistake in it. */
        json_decref(document);
        content->file = *file;
        content->file_is_borrowed = true;
        return true;
    }
    json_t *layout = dashboard_prepare(library->sources, document, problem);
    json_decref(document);
    const bool ok = layout && content_of_layout(layout, content, problem);
    json_decref(layout);
    return ok;
}

bool content_of_layout(const json_t *layout, struct content *content, struct problem *problem)
{
    content->is_layout = true;
    return source_set_parse(dashboard_sources(layout), &content->sources, problem) &&
           json_write_spool(layout, &content->file, problem);
}

bool content_of_dashboard(struct library *library, const char *name, struct content *content,
                          struct problem *problem)
{
    json_t *layout = shelf_read(library, KIND_DASHBOARD, name, problem);
    templates_add_redraw_times(layout);
    const bool ok = layout && content_of_layout(layout, content, problem);
    json_decref(layout);
    if (!ok)
        return false;
    text_copy(content->dashboard, sizeof content->dashboard, name);
    content->data = shelf_read(library, KIND_DATA, name, problem);
    return content->data || problem->status == PROBLEM_NOT_FOUND;
}

bool content_of_asset(struct library *library, const char *name, struct content *content,
                      struct problem *problem)
{
    return library_supply_asset(library, name, &content->file, problem);
}

void content_free(struct content *content)
{
    if (!content->file_is_borrowed)
        spool_close(&content->file);
    json_decref(content->data);
    source_set_release(content->sources);
    *content = CONTENT_EMPTY;
}
