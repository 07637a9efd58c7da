#include "compose/item_work.h"

static void release_inputs(struct item_work *work)
{
    target_free(&work->target);
    json_decref(work->item.options);
    work->item.options = NULL;
}

static void run(void *argument)
{
    struct item_work *work = argument;
    const struct playlist_item *item = &work->item;
    struct problem *problem = &work->problem;
    struct content content = CONTENT_EMPTY;
    work->ok = (item->is_dashboard ? content_of_dashboard : content_of_asset)(
                   work->library, item->name, &content, problem) &&
               compose_content(work->composer, &work->target, &content, item->options,
                               &work->rendering, problem);
    work->sources = source_set_retain(content.sources);
    content_free(&content);
    release_inputs(work);
}

bool item_work_start(struct item_work *work, struct library *library, struct composer *composer,
                     struct target target, const struct playlist_item *item, struct bell bell)
{
    item_work_free(work);
    work->library = library;
    work->composer = composer;
    work->target = target;
    work->target.background = true;
    work->item = *item;
    work->item.options = json_deep_copy(item->options);
    if (errand_start(&work->errand, "composer", run, work, bell, &work->problem))
        return true;
    release_inputs(work);
    return false;
}

void item_work_free(struct item_work *work)
{
    errand_wait(&work->errand);
    rendering_free(&work->rendering);
    source_set_release(work->sources);
    work->sources = NULL;
    work->ok = false;
}
