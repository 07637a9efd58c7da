#include "commands/show.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "commands/remote.h"
#include "operations/operation.h"
#include "service/assembly.h"
#include "store/backup.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

/* A job that cannot start this soon is left in the queue. */
#define PATIENCE_MS (10 * SECOND_MS)

/* The displays, driven by the daemon or, when `sign` is set, by this process. */
struct displays {
    const struct config *config;
    struct sign *sign;
    sigset_t interruptions;
};

static json_t *submit(const struct displays *displays, const char *display, const char *layout,
                      struct problem *problem)
{
    const char *name = layout ? "label" : "pattern", *value = layout ? "setup" : "test";
    if (!displays->sign) {
        char path[160];
        snprintf(path, sizeof path, "/v1/displays/%s/jobs?%s=%s", display, name, value);
        return remote_call(displays->config, path, layout ? layout : "", problem);
    }
    struct spool body = SPOOL_EMPTY;
    json_t *parameters = json_pack("{s:s}", name, value), *job = NULL;
    if (!layout || spool_append(&body, layout, strlen(layout), problem))
        job = operation_ask(
            "submit_job",
            &(struct call){displays->sign, display, .parameters = parameters, .body = &body},
            problem);
    json_decref(parameters);
    spool_close(&body);
    return job;
}

static json_t *get_job(const struct displays *displays, int64_t id, struct problem *problem)
{
    char path[48];
    snprintf(path, sizeof path, "/v1/jobs/%" PRId64, id);
    return displays->sign
               ? operation_ask("get_job", &(struct call){displays->sign, .id = id}, problem)
               : remote_call(displays->config, path, NULL, problem);
}

static bool is_in_state(const json_t *job, const char *state)
{
    return strcmp(json_member_text(job, "state", ""), state) == 0;
}

static bool pause_unless_interrupted(const struct displays *displays)
{
    const struct timespec pause = {.tv_nsec = 100000000};
    return sigtimedwait(&displays->interruptions, NULL, &pause) < 0;
}

/* Takes the job and returns a later view of it. */
static json_t *follow(const struct displays *displays, json_t *job, struct problem *problem)
{
    const int64_t id = json_member_integer(job, "id", 0), give_up = clock_boot_ms() + PATIENCE_MS;
    for (bool announced = false; job;) {
        int64_t expected = 0;
        calendar_parse_time(json_member_text(job, "expected_at", ""), &expected, problem);
        const bool refreshing = is_in_state(job, "refreshing");
        const bool soon = is_in_state(job, "queued") && !json_member_text(job, "error", NULL) &&
                          expected < clock_wall_ms() + PATIENCE_MS && clock_boot_ms() < give_up;
        if (refreshing && !announced) {
            printf("The panel is refreshing; it flashes for a while.\n");
            fflush(stdout);
            announced = true;
        }
        if (!(refreshing || soon) || !pause_unless_interrupted(displays))
            break;
        json_decref(job);
        job = get_job(displays, id, problem);
    }
    return job;
}

static enum show_outcome report(const struct displays *displays, const json_t *job,
                                const char *what, struct problem *problem)
{
    const char *display = json_member_text(job, "display", "");
    const char *error = json_member_text(job, "error", NULL);
    const char *expected = json_member_text(job, "expected_at", "");
    if (is_in_state(job, "shown")) {
        printf("%s is on %s.\n", what, display);
        return SHOW_DONE;
    }
    if (!is_in_state(job, "queued") && !is_in_state(job, "refreshing")) {
        problem_set(problem, PROBLEM_CONFLICT, "the job ended as %s%s%s",
                    json_member_text(job, "state", "unknown"), error ? ": " : "",
                    error ? error : "");
        return SHOW_REFUSED;
    }
    if (error) {
        printf("%s is queued, and appears once %s works: %s\n", what, display, error);
        return SHOW_FAULT;
    }
    printf("%s is queued for %s", what, display);
    if (strlen(expected) >= 19)
        printf(", whose next turn is at %.8s", expected + 11);
    printf("%s.\n", displays->sign ? "; start the daemon to have it shown" : "");
    return SHOW_LATER;
}

enum show_outcome show_on_display(const struct config *config, const char *display,
                                  const char *layout, struct problem *problem)
{
    struct displays displays = {.config = config};
    bool in_use = false;
    if (!store_inspect(config->server.state_dir, &in_use, problem))
        return SHOW_REFUSED;

    /* Ctrl-C ends the waiting, but must not leave a panel powered. */
    sigset_t before;
    sigemptyset(&displays.interruptions);
    sigaddset(&displays.interruptions, SIGINT);
    sigaddset(&displays.interruptions, SIGTERM);
    sigaddset(&displays.interruptions, SIGHUP);
    sigprocmask(SIG_BLOCK, &displays.interruptions, &before);
    calendar_use_zone(config->server.timezone);
    log_set_level(LEVEL_ERROR);

    enum show_outcome outcome = SHOW_REFUSED;
    if (in_use || (displays.sign = sign_open(config, problem))) {
        json_t *job = follow(&displays, submit(&displays, display, layout, problem), problem);
        if (job)
            outcome =
                report(&displays, job, layout ? "The first screen" : "The test pattern", problem);
        json_decref(job);
    }
    if (displays.sign) {
        sign_stop(displays.sign);
        sign_close(displays.sign);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return outcome;
}
