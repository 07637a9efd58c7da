/* What the folder wants. */
#include "commands/apply/plan.h"

#include "base/digest.h"
#include "base/file.h"
#include "library/folder.h"
#include "library/layout_root.h"

#include <stdio.h>
#include <unistd.h>

struct reader {
    struct plan *plan;
    enum sort sort;
};

static bool take_document(void *context, const char *name, json_t *document,
                          struct problem *problem)
{
    const struct reader *reader = context;
    if (plan_find(reader->plan, reader->sort, name))
        return problem_set(problem, PROBLEM_CONFLICT, "another file has this name too; keep one");
    struct item *item = plan_need(reader->plan, reader->sort, name, problem);
    if (!item)
        return false;
    item->wanted = json_incref(document);
    if (item->sort == SORT_DASHBOARD)
        item->layout = dashboard_expand(document, &(struct problem){0});
    return true;
}

static bool take_asset(void *plan, const char *path, const char *file, struct problem *problem)
{
    static const char *const left_by_windows[] = {"Thumbs.db", "desktop.ini", NULL};
    if (text_choice(file, left_by_windows) >= 0)
        return true;
    struct item *item = plan_need(plan, SORT_ASSET, file, problem);
    if (!item)
        return problem_prefix(problem, "%s", path);
    struct buffer content = {0};
    const bool ok = plan_body(plan, item, &content, problem);
    char digest[DIGEST_TEXT_SIZE];
    digest_hex(content.data, content.size, digest);
    text_copy(item->tag, sizeof item->tag, digest);
    item->wanted = json_pack("{s:s, s:I}", "name", file, "size", (json_int_t)content.size);
    buffer_free(&content);
    return ok && (item->wanted || problem_no_memory(problem));
}

bool plan_read_folder(struct plan *plan, struct problem *problem)
{
    if (access(plan->folder, X_OK) != 0)
        return file_problem(problem, "read", plan->folder);
    bool ok = true, found = false;
    for (enum sort sort = 0; ok && sort < SORT_COUNT; sort++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", plan->folder, sort_names[sort].folder);
        found |= access(path, F_OK) == 0;
        ok = sort == SORT_ASSET ? folder_visit(path, take_asset, plan, problem)
                                : folder_read_json(path, LARGEST_FILE, take_document,
                                                   &(struct reader){plan, sort}, problem);
    }
    /* The wrong folder must not empty a sign. */
    return ok &&
           (found || problem_set(problem, PROBLEM_UNUSABLE,
                                 "%s has no folder named assets, dashboards, data or playlists",
                                 plan->folder));
}
