/* The steps, in an order that leaves nothing referring to what is not there. */
#include "commands/apply/plan.h"

#include "base/json.h"

#include <stdio.h>

static void print_step(const struct item *item)
{
    static const char marks[] = {[ACTION_ADD] = '+', [ACTION_CHANGE] = '~', [ACTION_DELETE] = '-'};
    printf("%c %s %s", marks[item->action], sort_names[item->sort].word, item->name);
    if (item->action == ACTION_CHANGE && item->differences.size > 0)
        printf(": %s", buffer_text(&item->differences));
    const char *pinned = json_member_text(item->listed, "pinned", NULL);
    if (pinned && item_is_sent(item))
        printf(" (unpins %s)", pinned);
    putchar('\n');
}

static bool take_step(const struct plan *plan, const struct item *item, struct problem *problem)
{
    char header[ETAG_SIZE + 16];
    snprintf(header, sizeof header, "If-Match: %s", item->etag);
    struct buffer body = {0};
    const bool sends = item_is_sent(item);
    struct remote_request request = {sends ? "PUT" : "DELETE", .body = sends ? &body : NULL};
    /* The data of a dashboard that was not there could not be read. */
    request.header = item->etag[0] ? header : item->sort != SORT_DATA ? "If-None-Match: *" : NULL;
    const char *query = sends && item->sort == SORT_DASHBOARD ? "?strict=true" : "";
    json_t *reply = !sends || plan_body(plan, item, &body, problem)
                        ? plan_send(plan, item, query, &request, problem)
                        : NULL;
    buffer_free(&body);
    if (!reply) {
        if (problem->status == PROBLEM_PRECONDITION)
            problem_set(problem, PROBLEM_PRECONDITION,
                        "someone has just changed it on the sign; see what differs with --dry-run");
        return item_blame(item, problem);
    }
    print_step(item);
    size_t index;
    const json_t *warning;
    json_array_foreach (json_object_get(reply, "warnings"), index, warning)
        if (json_is_string(warning))
            printf("  warning: %s\n", json_string_value(warning));
    json_decref(reply);
    return true;
}

bool plan_carry_out(const struct plan *plan, bool dry_run, struct problem *problem)
{
    size_t steps = 0;
    for (int round = 0; round < 2 * SORT_COUNT; round++) {
        const bool deleting = round >= SORT_COUNT;
        const enum sort sort = (enum sort)(deleting ? 2 * SORT_COUNT - 1 - round : round);
        for (size_t i = 0; i < plan->count; i++) {
            const struct item *item = &plan->items[i];
            if (item->sort != sort ||
                !(deleting ? item->action == ACTION_DELETE : item_is_sent(item)))
                continue;
            if (dry_run)
                print_step(item);
            else if (!take_step(plan, item, problem))
                return problem_prefix(problem, "stopped after %zu change%s", steps,
                                      steps == 1 ? "" : "s");
            steps++;
        }
    }
    if (steps == 0)
        printf("Nothing to change on %s.\n", plan->remote.url);
    else
        printf("%zu change%s %s on %s.\n", steps, steps == 1 ? "" : "s",
               dry_run ? "would be made" : "made", plan->remote.url);
    return true;
}
