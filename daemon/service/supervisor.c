#include "service/supervisor.h"

#include "base/calendar.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

/* systemd drops a message of more than 4096 bytes. */
#define LONGEST_STATUS 3000

struct status_line {
    struct sign *sign;
    pthread_mutex_t lock;
    json_t *phrases; /* by display name */
    char note[sizeof((struct problem){0}).detail];
    char sent[LONGEST_STATUS];
};

bool supervisor_take_sockets(int sockets[SOCKETS_MAX], size_t *count, bool *exposed,
                             struct problem *problem)
{
    const int passed = sd_listen_fds(1);
    if (passed < 0 || passed > SOCKETS_MAX)
        return problem_set(problem, PROBLEM_INTERNAL,
                           "cannot take the activated sockets; pass at most %d", SOCKETS_MAX);
    for (*count = 0; *count < (size_t)passed; ++*count) {
        const int fd = SD_LISTEN_FDS_START + (int)*count;
        struct listen_address bound = {.length = sizeof bound.address};
        if (sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 1) <= 0 ||
            getsockname(fd, (struct sockaddr *)&bound.address, &bound.length) != 0)
            return problem_set(problem, PROBLEM_INTERNAL,
                               "an activated socket is not a listening stream; use ListenStream= "
                               "and Accept=no");
        *exposed = *exposed || !address_is_loopback(&bound);
        sockets[*count] = fd;
    }
    return true;
}

int supervisor_watchdog_ms(void)
{
    uint64_t period_us;
    if (sd_watchdog_enabled(0, &period_us) <= 0)
        return -1;
    const uint64_t half_ms = period_us / 2000;
    return half_ms > INT_MAX ? INT_MAX : half_ms < 1 ? 1 : (int)half_ms;
}

static void describe(struct status_line *line, const struct display_status *status)
{
    const struct status_facts *facts = &status->facts;
    const char *name = facts->name, *state = activity_names[facts->activity];
    char next[TIME_TEXT_SIZE];
    calendar_format_time(status->next_wall, next);
    json_t *phrase;
    if (facts->fault[0])
        phrase = json_sprintf("%s: %s (%s)", name, state, facts->fault);
    else if (facts->activity != ACTIVITY_REFRESHING && status->next_wall)
        phrase = json_sprintf("%s: %s, next refresh %.10s %.8s", name, state, next, next + 11);
    else
        phrase = json_sprintf("%s: %s", name, state);
    json_object_set_new(line->phrases, name, phrase);
}

static void send_if_changed(struct status_line *line)
{
    struct buffer joined = {0};
    buffer_printf(&joined, "%s", line->note);
    const char *name;
    json_t *phrase;
    json_object_foreach (line->phrases, name, phrase)
        buffer_printf(&joined, "%s%s", joined.size ? "; " : "", json_string_value(phrase));
    char text[LONGEST_STATUS];
    text_copy(text, sizeof text, buffer_text(&joined));
    buffer_free(&joined);

    /* A line break would start another command to systemd. */
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    if (strcmp(text, line->sent) != 0)
        sd_notifyf(0, "STATUS=%s", text);
    text_copy(line->sent, sizeof line->sent, text);
}

static void on_event(void *context, const struct event *event)
{
    struct status_line *line = context;
    if (event->type != EVENT_DISPLAY)
        return;
    pthread_mutex_lock(&line->lock);
    describe(line, event->status);
    send_if_changed(line);
    pthread_mutex_unlock(&line->lock);
}

struct status_line *status_line_start(struct sign *sign)
{
    struct status_line *line = getenv("NOTIFY_SOCKET") ? calloc(1, sizeof *line) : NULL;
    if (!line)
        return NULL;
    line->sign = sign;
    pthread_mutex_init(&line->lock, NULL);
    line->phrases = json_object();
    event_hub_listen(sign_events(sign), on_event, line);
    status_line_reset(line, NULL);
    return line;
}

void status_line_reset(struct status_line *line, const char *note)
{
    if (!line)
        return;
    pthread_mutex_lock(&line->lock);
    json_object_clear(line->phrases);
    text_copy(line->note, sizeof line->note, note ? note : "");
    pthread_mutex_unlock(&line->lock);

    /* Asked without the lock, since events arrive with the sign's own locks held. */
    struct statuses statuses;
    sign_get_statuses(line->sign, &statuses);
    pthread_mutex_lock(&line->lock);
    for (size_t i = 0; i < statuses.count; i++)
        if (!json_object_get(line->phrases, statuses.items[i].facts.name))
            describe(line, &statuses.items[i]);
    send_if_changed(line);
    pthread_mutex_unlock(&line->lock);
    statuses_free(&statuses);
}

void status_line_stop(struct status_line *line)
{
    if (!line)
        return;
    event_hub_unlisten(sign_events(line->sign), on_event, line);
    pthread_mutex_destroy(&line->lock);
    json_decref(line->phrases);
    free(line);
}
