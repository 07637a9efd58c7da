#include "worker/resources.h"

#include "base/clock.h"
#include "base/text.h"

#include <string.h>

#define MOST_URLS 256
#define MOST_ROUNDS 3

/* One white pixel, so that the render goes on and names all its URLs in one pass. */
static const char stand_in[] =
    "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAA"
    "AACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg==";

struct resources resources_start(resource_reader *read, void *context)
{
    return (struct resources){
        .read = read, .context = context, .urls = json_object(), .downloads = SPOOL_EMPTY};
}

void resources_free(struct resources *resources)
{
    json_decref(resources->urls);
    spool_close(&resources->downloads);
}

static bool copy(const struct spool *from, size_t offset, size_t size, struct spool *to,
                 struct problem *problem)
{
    char piece[16384];
    for (size_t done = 0; done < size; done += sizeof piece) {
        const size_t count = size - done < sizeof piece ? size - done : sizeof piece;
        if (!spool_read_at(from, offset + done, piece, count, problem) ||
            !spool_append(to, piece, count, problem))
            return false;
    }
    return true;
}

static bool read_url(struct resources *resources, const char *url, struct spool *out,
                     struct problem *problem)
{
    const json_t *known = json_object_get(resources->urls, url);
    if (json_is_array(known))
        return copy(&resources->downloads, (size_t)json_integer_value(json_array_get(known, 0)),
                    (size_t)json_integer_value(json_array_get(known, 1)), out, problem);
    if (json_is_object(known)) {
        problem_from_json(problem, known);
        return false;
    }
    if (resources->rounds >= MOST_ROUNDS)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the URL is different each time it is worked out; build it from $now");
    if (!known && json_object_size(resources->urls) >= MOST_URLS)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "a layout may use at most %d URLs; store the pictures as assets",
                           MOST_URLS);
    if (json_object_set_new(resources->urls, url, json_null()) != 0)
        return problem_no_memory(problem);
    return spool_append(out, stand_in, sizeof stand_in - 1, problem);
}

bool resources_read(struct resources *resources, const char *kind, const char *name,
                    struct spool *out, struct problem *problem)
{
    const bool is_url = strcmp(kind, "url") == 0, is_asset = strcmp(kind, "asset") == 0;
    if (!resources->read || !(is_url || is_asset || strcmp(kind, "source") == 0))
        return problem_set(problem, PROBLEM_UNUSABLE, "the %.16s \"%.80s\" is not available here",
                           kind, name);
    if (is_url)
        return read_url(resources, name, out, problem);
    return (!is_asset || text_check_name(name, "asset", problem)) &&
           resources->read(resources->context, kind, name, out, problem);
}

static json_t *download(struct resources *resources, const char *url,
                        const struct render_limits *limits)
{
    struct problem problem;
    struct spool body = SPOOL_EMPTY;
    const size_t offset = resources->downloads.size;
    const int64_t start = clock_boot_ms();
    bool ok = false;
    if (resources->spent_ms >= limits->time_ms)
        problem_set(&problem, PROBLEM_UNUSABLE,
                    "the layout's downloads together took longer than a render may; store the "
                    "pictures as assets");
    else if ((int64_t)offset >= limits->body_bytes)
        problem_set(&problem, PROBLEM_TOO_LARGE,
                    "the layout's downloads together are larger than the body limit; use smaller "
                    "pictures");
    else
        ok = resources->read(resources->context, "url", url, &body, &problem) &&
             copy(&body, 0, body.size, &resources->downloads, &problem);
    resources->spent_ms += clock_boot_ms() - start;
    json_t *entry = ok ? json_pack("[I, I]", (json_int_t)offset, (json_int_t)body.size)
                       : problem_to_json(&problem);
    spool_close(&body);
    return entry;
}

bool resources_fetch_wanted(struct resources *resources, const struct render_limits *limits)
{
    if (resources->rounds >= MOST_ROUNDS)
        return false;
    bool any = false;
    json_t *urls = resources->urls;
    for (void *at = json_object_iter(urls); at; at = json_object_iter_next(urls, at)) {
        if (!json_is_null(json_object_iter_value(at)))
            continue;
        json_object_iter_set_new(urls, at, download(resources, json_object_iter_key(at), limits));
        any = true;
    }
    resources->rounds++;
    return any;
}
