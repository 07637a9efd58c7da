/* The daemon's side, against the real epaper-render. */
#include "base/clock.h"
#include "base/file.h"
#include "base/json.h"
#include "base/sanitizer.h"
#include "tests/unit/unit.h"
#include "tests/unit/worker/support.h"
#include "worker/worker.h"

#include <fcntl.h>
#include <glob.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIDE 32

static const struct palette palette = {2, {{"black", {0, 0, 0}}, {"white", {255, 255, 255}}}};

struct attempt {
    struct worker *worker;
    const char *layout; /* NULL renders black_png */
    resource_reader *read_resource;
    bool background;
    atomic_bool ended;
    pthread_t thread;
    int side, reads, black_pixels;
    int status; /* 200, or the problem's */
    struct problem problem;
};

static struct spool black_png(size_t missing_bytes)
{
    struct frame frame;
    struct buffer png = {0};
    struct spool spool = SPOOL_EMPTY;
    struct problem problem;
    frame_create(&frame, SIDE, SIDE, &problem);
    memset(frame.pixels, INK_BLACK, (size_t)SIDE * SIDE);
    frame_to_png(&frame, &palette, &png, &problem);
    spool_append(&spool, png.data, png.size - missing_bytes, &problem);
    buffer_free(&png);
    frame_free(&frame);
    return spool;
}

static void *run(void *argument)
{
    struct attempt *attempt = argument;
    struct spool input = attempt->layout ? SPOOL_EMPTY : black_png(0);
    if (attempt->layout)
        spool_append(&input, attempt->layout, strlen(attempt->layout), &attempt->problem);
    const int side = attempt->side ? attempt->side : SIDE;
    const struct worker_render request = {.input = &input,
                                          .width = side,
                                          .height = side,
                                          .palette = &palette,
                                          .read_resource = attempt->read_resource,
                                          .context = attempt,
                                          .background = attempt->background};
    struct worker_result result;
    const bool ok = worker_render(attempt->worker, &request, &result, &attempt->problem);
    attempt->status = ok ? 200 : (int)attempt->problem.status;
    if (ok) {
        for (int i = 0; i < side * side; i++)
            attempt->black_pixels += result.frame.pixels[i] == INK_BLACK;
        frame_free(&result.frame);
        warnings_free(&result.warnings);
    }
    spool_close(&input);
    attempt->ended = true;
    return NULL;
}

static bool renders(struct worker *worker)
{
    struct attempt attempt = {.worker = worker};
    run(&attempt);
    return attempt.status == 200 && attempt.black_pixels == SIDE * SIDE;
}

static struct worker *new_worker(void)
{
    const struct render_limits limits = render_limits_default();
    return worker_new(&limits);
}

static pid_t child(void)
{
    return find_child("epaper-render");
}

/* Leaves the attempt waiting on a stopped child, and returns that child. */
static pid_t start_stuck(struct attempt *attempt)
{
    REQUIRE(renders(attempt->worker));
    const pid_t pid = child();
    REQUIRE(pid > 0 && kill(pid, SIGSTOP) == 0);
    pthread_create(&attempt->thread, NULL, run, attempt);
    pause_ms(300);
    return pid;
}

static void read_process_file(pid_t pid, const char *name, struct buffer *out)
{
    char path[64];
    struct problem problem;
    snprintf(path, sizeof path, "/proc/%d/%s", (int)pid, name);
    buffer_free(out);
    REQUIRE(file_read(path, 1 << 16, out, &problem));
}

TEST(worker_starts_on_demand_is_reused_and_leaves_when_idle)
{
    struct attempt attempt = {.worker = new_worker()};
    CHECK_INT(child(), 0);
    /* The child must outlive the thread that first needed it. */
    pthread_create(&attempt.thread, NULL, run, &attempt);
    pthread_join(attempt.thread, NULL);
    const pid_t first = child();
    CU_ASSERT(first > 0 && renders(attempt.worker));
    CHECK_INT(child(), first);
    for (int i = 0; i < 100 && child(); i++)
        pause_ms(250);
    CHECK_INT(child(), 0);
    CU_ASSERT(renders(attempt.worker));
    worker_free(attempt.worker);
    CHECK_INT(child(), 0);
}

TEST(worker_is_confined_and_inherits_nothing)
{
    char pattern[64];
    glob_t descriptors;
    struct buffer text = {0};
    struct worker *worker = new_worker();
    const int inheritable = fcntl(STDERR_FILENO, F_DUPFD, 20);
    REQUIRE(renders(worker));
    const pid_t pid = child();
    snprintf(pattern, sizeof pattern, "/proc/%d/fd/[0-9][0-9]*", (int)pid);
    CHECK_INT(glob(pattern, 0, NULL, &descriptors), GLOB_NOMATCH);
    globfree(&descriptors);
    read_process_file(pid, "status", &text);
    CHECK_CONTAINS(buffer_text(&text), "Seccomp:\t2");
    CHECK_CONTAINS(buffer_text(&text), "NoNewPrivs:\t1");
    CHECK_CONTAINS(buffer_text(&text), "SigBlk:\t0000000000000000");
    read_process_file(pid, "environ", &text);
    CU_ASSERT(!memmem(buffer_text(&text), text.size, "PATH=", 5));
    read_process_file(pid, "oom_score_adj", &text);
    CHECK_TEXT(buffer_text(&text), "1000\n");
    const int own = getpriority(PRIO_PROCESS, 0);
    CHECK_INT(getpriority(PRIO_PROCESS, (id_t)pid), own + 5 < 19 ? own + 5 : 19);
    buffer_free(&text);
    close(inheritable);
    worker_free(worker);
}

TEST(worker_killed_or_crashed_fails_one_call)
{
    struct attempt attempt = {.worker = new_worker()};
    kill(start_stuck(&attempt), SIGKILL);
    pthread_join(attempt.thread, NULL);
    CHECK_INT(attempt.status, 503);
    CHECK_CONTAINS(attempt.problem.detail, "was killed");

    const pid_t pid = start_stuck(&attempt);
    kill(pid, SIGILL);
    kill(pid, SIGCONT);
    pthread_join(attempt.thread, NULL);
    CHECK_INT(attempt.status, 422);
    CHECK_CONTAINS(attempt.problem.detail, "crashed");
    CU_ASSERT(renders(attempt.worker));
    worker_free(attempt.worker);
}

TEST(worker_killed_while_idle_fails_no_call)
{
    struct worker *worker = new_worker();
    siginfo_t ended;
    REQUIRE(renders(worker));
    const pid_t pid = child();
    REQUIRE(pid > 0 && kill(pid, SIGKILL) == 0);
    waitid(P_PID, (id_t)pid, &ended, WEXITED | WNOWAIT);
    CU_ASSERT(renders(worker));
    worker_free(worker);
}

TEST(worker_hung_fails_one_call_and_not_those_behind_it)
{
    struct render_limits limits = render_limits_default();
    limits.time_ms = 2000;
    struct attempt attempt = {.worker = worker_new(&limits)};
    start_stuck(&attempt);
    CU_ASSERT(renders(attempt.worker));
    pthread_join(attempt.thread, NULL);
    CHECK_INT(attempt.status, 422);
    CHECK_CONTAINS(attempt.problem.detail, "time limit of 2 s");
    worker_free(attempt.worker);
}

static void finish(struct attempt *attempt, int status)
{
    pthread_join(attempt->thread, NULL);
    CHECK_INT(attempt->status, status);
}

TEST(worker_serves_people_and_other_playlists_beside_a_hung_playlist)
{
    struct attempt hung = {.worker = new_worker(), .background = true};
    struct attempt other = {.worker = hung.worker, .background = true};
    const pid_t pid = start_stuck(&hung);
    CU_ASSERT(renders(hung.worker));
    run(&other);
    CHECK_INT(other.status, 200);
    CU_ASSERT(!hung.ended);
    CHECK_INT(getpriority(PRIO_PROCESS, (id_t)pid), 19);
    kill(pid, SIGCONT);
    finish(&hung, 200);
    CU_ASSERT(kill(pid, 0) != 0);
    worker_free(hung.worker);
}

/* Leaves the attempt on a second child, stopped like the first, and returns that child. */
static pid_t start_stuck_beside(struct attempt *attempt, pid_t first)
{
    REQUIRE(renders(attempt->worker));
    const pid_t pid = find_other_child("epaper-render", first);
    REQUIRE(pid > 0 && kill(pid, SIGSTOP) == 0);
    pthread_create(&attempt->thread, NULL, run, attempt);
    pause_ms(attempt->background ? 2300 : 300);
    return pid;
}

TEST(worker_ousts_the_younger_of_two_playlists_for_a_person_and_repeats_it)
{
    struct attempt elder = {.worker = new_worker(), .background = true};
    struct attempt younger = {.worker = elder.worker, .background = true};
    const pid_t pid = start_stuck(&elder);
    start_stuck_beside(&younger, pid);
    CU_ASSERT(renders(elder.worker));
    finish(&younger, 200);
    CU_ASSERT(!elder.ended);
    kill(pid, SIGCONT);
    finish(&elder, 200);
    worker_free(elder.worker);
}

TEST(worker_repeats_alone_a_call_whose_child_was_killed_beside_another)
{
    struct attempt playlist = {.worker = new_worker(), .background = true};
    struct attempt person = {.worker = playlist.worker};
    kill(start_stuck_beside(&person, start_stuck(&playlist)), SIGKILL);
    finish(&person, 200);
    finish(&playlist, 200);
    worker_free(person.worker);
}

TEST(worker_serves_a_playlist_beside_a_hung_person)
{
    struct attempt person = {.worker = new_worker()};
    struct attempt playlist = {.worker = person.worker, .background = true};
    const pid_t pid = start_stuck(&person);
    run(&playlist);
    CU_ASSERT(playlist.status == 200 && !person.ended);
    kill(pid, SIGCONT);
    finish(&person, 200);
    worker_free(person.worker);
}

TEST(worker_stop_fails_calls_under_way_and_later)
{
    struct attempt attempt = {.worker = new_worker()};
    start_stuck(&attempt);
    worker_stop(attempt.worker);
    pthread_join(attempt.thread, NULL);
    CHECK_CONTAINS(attempt.problem.detail, "stopping");
    run(&attempt);
    CHECK_INT(attempt.status, 503);
    CHECK_INT(child(), 0);
    worker_free(attempt.worker);
}

#if !SANITIZED
TEST(worker_names_the_memory_limit_and_follows_a_new_one)
{
    struct render_limits limits = render_limits_default();
    limits.memory_bytes = 16 << 20;
    struct attempt attempt = {.worker = worker_new(&limits), .side = 2000};
    run(&attempt);
    CHECK_INT(attempt.status, 413);
    CHECK_CONTAINS(attempt.problem.detail, "memory limit of 16 MiB");
    CU_ASSERT(renders(attempt.worker));
    limits.memory_bytes = 128 << 20;
    worker_set_limits(attempt.worker, &limits);
    run(&attempt);
    CHECK_INT(attempt.status, 200);
    worker_free(attempt.worker);
}
#endif

TEST(worker_serves_many_threads)
{
    struct worker *worker = new_worker();
    struct attempt attempts[8];
    for (int i = 0; i < 8; i++) {
        attempts[i] = (struct attempt){.worker = worker, .side = SIDE + i};
        pthread_create(&attempts[i].thread, NULL, run, &attempts[i]);
    }
    for (int i = 0; i < 8; i++) {
        pthread_join(attempts[i].thread, NULL);
        CHECK_INT(attempts[i].black_pixels, (SIDE + i) * (SIDE + i));
    }
    worker_free(worker);
}

/* It renders while "downloading", which would never end if the turn were still held. */
static bool download(void *context, const char *kind, const char *name, struct spool *out,
                     struct problem *problem)
{
    struct attempt *attempt = context;
    attempt->reads++;
    CHECK_TEXT(kind, "url");
    CU_ASSERT(renders(attempt->worker));
    if (strstr(name, "missing"))
        return problem_set(problem, PROBLEM_UNUSABLE, "the server said 404");
    *out = black_png(0);
    return true;
}

#define IMAGE(name)                                                                                \
    "{\"type\": \"image\", \"url\": \"http://localhost/" name "\", \"width\": 32, \"height\": 8, " \
    "\"fit\": \"stretch\"}"

TEST(worker_downloads_each_url_once_between_turns)
{
    struct attempt attempt = {.worker = new_worker(),
                              .read_resource = download,
                              .layout = "{\"type\": \"column\", \"children\": [" IMAGE(
                                  "a") "," IMAGE("b") "," IMAGE("a") "]}"};
    run(&attempt);
    CHECK_INT(attempt.reads, 2);
    CHECK_INT(attempt.black_pixels, 3 * 32 * 8);

    attempt.layout = IMAGE("missing");
    attempt.black_pixels = 0;
    run(&attempt);
    CHECK_INT(attempt.reads, 3);
    CHECK_INT(attempt.status, 422);
    CHECK_CONTAINS(attempt.problem.detail, "the server said 404");
    worker_free(attempt.worker);
}

TEST(worker_inspects_assets_whole)
{
    struct worker *worker = new_worker();
    struct problem problem;
    struct spool whole = black_png(0), cut = black_png(24), empty = SPOOL_EMPTY;
    json_t *asset = worker_inspect_asset(worker, &whole, &problem);
    CHECK_TEXT(json_member_text(asset, "media_type", ""), "image/png");
    CHECK_INT(json_member_integer(asset, "width", 0), SIDE);
    CU_ASSERT(!worker_inspect_asset(worker, &cut, &problem) && problem.status == 422);
    CU_ASSERT(!worker_inspect_asset(worker, &empty, &problem) && problem.status == 400);
    json_decref(asset);
    spool_close(&cut);
    spool_close(&whole);
    worker_free(worker);
}

static int render_text_through_broker(void)
{
    hide_landlock();
    struct attempt attempt = {
        .worker = new_worker(), .side = 100, .layout = "{\"type\": \"text\", \"text\": \"Hi\"}"};
    run(&attempt);
    const bool had_broker = find_child("epaper-broker") > 0;
    worker_free(attempt.worker);
    return !(attempt.black_pixels > 20 && had_broker && waitpid(-1, NULL, WNOHANG) < 0);
}

TEST(worker_without_landlock_loads_modules_and_fonts_and_leaves_no_process)
{
    CHECK_INT(in_child(render_text_through_broker), 0);
}

static int exit_with_a_stopped_child(void)
{
    const bool rendered = renders(new_worker());
    const pid_t pid = child();
    return !(rendered && pid > 0 && kill(pid, SIGSTOP) == 0);
}

TEST(worker_dies_with_the_daemon)
{
    int status = 0;
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    CHECK_INT(in_child(exit_with_a_stopped_child), 0);
    const pid_t orphan = child();
    REQUIRE(orphan > 0);
    for (int i = 0; i < 1000 && waitpid(orphan, &status, WNOHANG) == 0; i++)
        pause_ms(10);
    CU_ASSERT(WIFSIGNALED(status));
    while (WIFSIGNALED(status) && waitpid(-orphan, NULL, 0) > 0)
        ;
    prctl(PR_SET_CHILD_SUBREAPER, 0);
}
