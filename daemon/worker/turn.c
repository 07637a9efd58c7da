#include "worker/turn.h"

#include "base/clock.h"
#include "worker/seat.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define SEATS 2
#define IDLE_MS (5 * SECOND_MS)
/* Most turns end sooner than these, and a second child costs memory and time to start. */
#define PERSONS_PATIENCE_MS 200
#define PLAYLISTS_PATIENCE_MS (2 * SECOND_MS)

TAILQ_HEAD(line, turn);

struct worker {
    struct seat_signal signal; /* its lock guards all of this, and each turn's private part */
    struct render_limits limits;
    bool stopped;
    struct line people, playlists; /* who waits */
    struct seat seats[SEATS];
};

struct worker *worker_new(const struct render_limits *limits)
{
    struct worker *worker = calloc(1, sizeof *worker);
    if (!worker)
        return NULL;
    seat_signal_init(&worker->signal);
    TAILQ_INIT(&worker->people);
    TAILQ_INIT(&worker->playlists);
    for (size_t i = 0; i < SEATS; i++)
        worker->seats[i].signal = &worker->signal;
    worker->limits = *limits;
    return worker;
}

void worker_set_limits(struct worker *worker, const struct render_limits *limits)
{
    pthread_mutex_lock(&worker->signal.lock);
    worker->limits = *limits;
    pthread_mutex_unlock(&worker->signal.lock);
}

static bool check_running(const struct worker *worker, struct problem *problem)
{
    if (!worker->stopped)
        return true;
    problem_set(problem, PROBLEM_UNAVAILABLE, "the daemon is stopping; try again when it is back");
    problem->retry_after = 5;
    return false;
}

bool turn_check_running(struct worker *worker, struct problem *problem)
{
    pthread_mutex_lock(&worker->signal.lock);
    const bool running = check_running(worker, problem);
    pthread_mutex_unlock(&worker->signal.lock);
    return running;
}

/* The turns under way. With only one, it is the elder. */
struct running {
    struct turn *elder, *younger;
};

static struct running find_running(const struct worker *worker)
{
    struct turn *first = worker->seats[0].turn, *second = worker->seats[1].turn;
    return !first || (second && second->since_ms < first->since_ms)
               ? (struct running){second, first}
               : (struct running){first, second};
}

static bool is_persons(const struct turn *turn)
{
    return turn && !turn->background;
}

static void oust(struct turn *turn)
{
    if (turn->ousted || turn->seat->state != CHILD_RUNNING)
        return;
    turn->ousted = true;
    child_kill(&turn->seat->child);
}

/* Each of these is for the head of its line: when it may begin, or NEVER until things change. */

static int64_t admit_person(const struct turn *turn, struct running running, int64_t now_ms)
{
    if (!running.elder)
        return 0;
    if (is_persons(running.elder) || is_persons(running.younger))
        return NEVER;
    struct turn *last = running.younger ? running.younger : running.elder;
    const int64_t due_ms = earlier(last->since_ms, turn->since_ms) + PERSONS_PATIENCE_MS;
    if (now_ms < due_ms || (!running.younger && !turn->needs_room))
        return due_ms;
    /* Of two, the elder goes on, so that no stream of requests can starve the playlists. */
    oust(last);
    return NEVER;
}

static int64_t admit_playlist(const struct worker *worker, const struct turn *turn,
                              struct running running)
{
    const bool person_waits = !TAILQ_EMPTY(&worker->people);
    if (!running.elder)
        return person_waits ? NEVER : 0;
    if (running.younger || running.elder->needs_room ||
        (running.elder->background && (person_waits || turn->needs_room)))
        return NEVER;
    return earlier(running.elder->since_ms, turn->since_ms) + PLAYLISTS_PATIENCE_MS;
}

static void wait_in_line(struct worker *worker, struct turn *turn)
{
    struct line *line = turn->background ? &worker->playlists : &worker->people;
    if (turn->ousted)
        TAILQ_INSERT_HEAD(line, turn, link);
    else
        TAILQ_INSERT_TAIL(line, turn, link);
    turn->since_ms = clock_boot_ms();
    for (;;) {
        const struct running running = find_running(worker);
        const int64_t now_ms = clock_boot_ms();
        const int64_t due_ms = TAILQ_FIRST(line) != turn ? NEVER
                               : turn->background        ? admit_playlist(worker, turn, running)
                                                         : admit_person(turn, running, now_ms);
        if (due_ms <= now_ms)
            break;
        seat_signal_wait(&worker->signal, due_ms);
    }
    TAILQ_REMOVE(line, turn, link);
}

static void take_seat(struct worker *worker, struct turn *turn)
{
    struct seat *first = &worker->seats[0], *second = &worker->seats[1];
    struct turn *other = find_running(worker).elder;
    const bool second_is_warm = first->state != CHILD_RUNNING && second->state == CHILD_RUNNING;
    turn->seat = first->turn || (!second->turn && second_is_warm) ? second : first;
    turn->seat->turn = turn;
    turn->since_ms = clock_boot_ms();
    turn->ousted = turn->demoted = false;
    turn->had_company = other != NULL;
    if (other)
        other->had_company = true;
    /* On a board with one processor, the person would otherwise get half of it. */
    if (other && !turn->background && other->seat->state == CHILD_RUNNING) {
        child_demote(&other->seat->child);
        other->demoted = true;
    }
    pthread_cond_broadcast(&worker->signal.changed);
}

static void leave_seat(struct worker *worker, const struct turn *turn)
{
    /* A priority cannot be raised again. */
    if (turn->demoted || turn->ousted)
        seat_end_child(turn->seat);
    turn->seat->turn = NULL;
    turn->seat->idle_until_ms = clock_boot_ms() + (worker->stopped ? 0 : IDLE_MS);
    pthread_cond_broadcast(&worker->signal.changed);
}

bool turn_begin(struct worker *worker, struct turn *turn, struct problem *problem)
{
    pthread_mutex_lock(&worker->signal.lock);
    wait_in_line(worker, turn);
    take_seat(worker, turn);
    struct seat *seat = turn->seat;
    if (seat->state == CHILD_RUNNING &&
        (memcmp(&worker->limits, &seat->limits, sizeof worker->limits) != 0 ||
         !child_is_waiting(&seat->child)))
        seat_end_child(seat);
    turn->fresh = seat->state == CHILD_NONE;
    /* The lock is let go while a child starts, so a stop may have come meanwhile. */
    const bool ok = check_running(worker, problem) &&
                    (!turn->fresh || seat_start_child(seat, &worker->limits, problem)) &&
                    check_running(worker, problem);
    turn->child = &seat->child;
    turn->limits = seat->limits;
    if (!ok)
        leave_seat(worker, turn);
    pthread_mutex_unlock(&worker->signal.lock);
    return ok;
}

int turn_retire_child(struct worker *worker, struct turn *turn)
{
    pthread_mutex_lock(&worker->signal.lock);
    seat_end_child(turn->seat);
    const int status = turn->seat->exit_status;
    pthread_mutex_unlock(&worker->signal.lock);
    return status;
}

bool turn_deserves_another(struct worker *worker, struct turn *turn, int status)
{
    pthread_mutex_lock(&worker->signal.lock);
    /* Two children may be more than the memory holds, and the kernel then kills one. */
    const bool crowded_out = !turn->ousted && turn->had_company && !turn->needs_room &&
                             WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    turn->needs_room |= crowded_out;
    const bool deserves = turn->ousted || crowded_out;
    pthread_mutex_unlock(&worker->signal.lock);
    return deserves;
}

void turn_end(struct worker *worker, struct turn *turn)
{
    pthread_mutex_lock(&worker->signal.lock);
    leave_seat(worker, turn);
    pthread_mutex_unlock(&worker->signal.lock);
}

void worker_stop(struct worker *worker)
{
    pthread_mutex_lock(&worker->signal.lock);
    worker->stopped = true;
    for (size_t i = 0; i < SEATS; i++)
        if (worker->seats[i].state == CHILD_RUNNING)
            child_kill(&worker->seats[i].child);
    pthread_mutex_unlock(&worker->signal.lock);
}

void worker_free(struct worker *worker)
{
    if (!worker)
        return;
    worker_stop(worker);
    pthread_mutex_lock(&worker->signal.lock);
    while (find_running(worker).elder || !TAILQ_EMPTY(&worker->people) ||
           !TAILQ_EMPTY(&worker->playlists))
        seat_signal_wait(&worker->signal, NEVER);
    for (size_t i = 0; i < SEATS; i++)
        seat_end_child(&worker->seats[i]);
    pthread_mutex_unlock(&worker->signal.lock);
    seat_signal_destroy(&worker->signal);
    free(worker);
}
