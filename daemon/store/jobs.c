#include "store/jobs.h"

#include "store/database.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define GIVEN_COLUMNS                                                                              \
    "display, state, kind, format, label, key, shape, frame, replaces, priority, created_at, at, " \
    "expires, hold, warnings"
#define SELECT_JOBS                                                                                \
    "SELECT " GIVEN_COLUMNS ", id, started_at, finished_at, attempts, error FROM jobs "
/* `ending` numbers a display's jobs in the order they ended; it is 0 until then. */
#define LAST_ENDING "(SELECT max(ending) FROM jobs WHERE display = ?1)"

struct visit {
    job_visitor *visitor;
    void *context;
};

static void copy_column(char *to, size_t capacity, sqlite3_stmt *row, int column)
{
    text_copy(to, capacity, database_text(row, column));
    text_make_valid(to);
}

static bool read_job(void *context, sqlite3_stmt *row, struct problem *problem)
{
    const struct visit *visit = context;
    const int state = text_choice(database_text(row, 1), job_state_names);
    struct job job = {
        .state = state >= 0 ? (enum job_state)state : JOB_FAILED,
        .entry = {.frame = (uint64_t)sqlite3_column_int64(row, 7),
                  .replaces = sqlite3_column_int(row, 8) != 0,
                  .priority = (int)later(0, earlier(sqlite3_column_int(row, 9), PRIORITY_HIGHEST)),
                  .created_wall = sqlite3_column_int64(row, 10),
                  .at_wall = sqlite3_column_int64(row, 11),
                  .expires_wall = sqlite3_column_int64(row, 12),
                  .hold_ms = sqlite3_column_int64(row, 13),
                  .id = sqlite3_column_int64(row, 15)},
        .started_wall = sqlite3_column_int64(row, 16),
        .finished_wall = sqlite3_column_int64(row, 17),
        .attempts = sqlite3_column_int64(row, 18),
    };
    copy_column(job.display, sizeof job.display, row, 0);
    copy_column(job.kind, sizeof job.kind, row, 2);
    job.entry.is_alert = strcmp(job.kind, JOB_KIND_ALERT) == 0;
    copy_column(job.format, sizeof job.format, row, 3);
    copy_column(job.label, sizeof job.label, row, 4);
    copy_column(job.key, sizeof job.key, row, 5);
    copy_column(job.shape, sizeof job.shape, row, 6);
    copy_column(job.error, sizeof job.error, row, 19);
    json_t *warnings = json_loads(database_text(row, 14), 0, NULL);
    warnings_add_json(&job.warnings, warnings);
    json_decref(warnings);
    const bool ok = visit->visitor(visit->context, &job, problem);
    job_free(&job);
    return ok;
}

bool store_visit_job(struct store *store, int64_t id, job_visitor *visit, void *context,
                     struct problem *problem)
{
    return database_read(store, SELECT_JOBS "WHERE id = ?", VALUES(INTEGER(id)), read_job,
                         &(struct visit){visit, context}, problem);
}

bool job_copy(void *context, const struct job *job, struct problem *problem)
{
    struct job *copy = context;
    *copy = *job;
    copy->warnings = (struct warnings){0};
    warnings_add_all(&copy->warnings, &job->warnings);
    return !copy->warnings.text.failed || problem_no_memory(problem);
}

void job_free(struct job *job)
{
    warnings_free(&job->warnings);
}

bool store_get_job(struct store *store, int64_t id, struct job *job, struct problem *problem)
{
    *job = (struct job){0};
    return store_visit_job(store, id, job_copy, job, problem) &&
           (job->entry.id ||
            problem_set(problem, PROBLEM_NOT_FOUND,
                        "there is no job %" PRId64 "; old jobs are forgotten in time", id));
}

bool store_visit_job_with_key(struct store *store, const char *display, const char *key,
                              job_visitor *visit, void *context, struct problem *problem)
{
    return database_read(store, SELECT_JOBS "WHERE display = ? AND key = ? AND key != '' LIMIT 1",
                         VALUES(TEXT(display), TEXT(key)), read_job,
                         &(struct visit){visit, context}, problem);
}

bool store_visit_jobs(struct store *store, const struct job_filter *filter, job_visitor *visit,
                      void *context, struct problem *problem)
{
    return database_read(store,
                         SELECT_JOBS "WHERE display = ?1 AND (?2 IS NULL OR state = ?2) AND id < ?3"
                                     " ORDER BY id DESC LIMIT ?4",
                         VALUES(TEXT(filter->display), TEXT(filter->state), INTEGER(filter->before),
                                INTEGER(filter->limit)),
                         read_job, &(struct visit){visit, context}, problem);
}

bool store_visit_unfinished_jobs(struct store *store, const char *display, job_visitor *visit,
                                 void *context, struct problem *problem)
{
    return database_read(store, SELECT_JOBS "WHERE display = ? AND ending = 0 ORDER BY id",
                         VALUES(TEXT(display)), read_job, &(struct visit){visit, context}, problem);
}

bool store_insert_job(struct store *store, struct job *job, struct problem *problem)
{
    const struct queued_job *entry = &job->entry;
    json_t *array = warnings_to_json(&job->warnings);
    char *warnings = json_dumps(array, JSON_COMPACT);
    json_decref(array);
    const bool ok = database_run(
        store, "INSERT INTO jobs (" GIVEN_COLUMNS ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
        VALUES(TEXT(job->display), TEXT(job_state_names[job->state]), TEXT(job->kind),
               TEXT(job->format), TEXT(job->label), TEXT(job->key), TEXT(job->shape),
               INTEGER(entry->frame), INTEGER(entry->replaces), INTEGER(entry->priority),
               INTEGER(entry->created_wall), INTEGER(entry->at_wall), INTEGER(entry->expires_wall),
               INTEGER(entry->hold_ms), TEXT(warnings ? warnings : "[]")),
        problem);
    free(warnings);
    job->entry.id = sqlite3_last_insert_rowid(store->db);
    return ok;
}

void job_apply_change(struct job *job, const struct job_change *change)
{
    job->state = change->state;
    text_copy(job->error, sizeof job->error, change->error ? change->error : "");
    if (change->state == JOB_REFRESHING) {
        job->started_wall = change->wall;
        job->attempts++;
    } else if (change->state > JOB_REFRESHING) {
        job->finished_wall = change->wall;
    }
}

bool store_change_job(struct store *store, const char *display, const struct job_change *change,
                      struct problem *problem)
{
#define CHANGE(columns) "UPDATE jobs SET state = ?3, error = ?4" columns " WHERE id = ?2"
    const char *sql = CHANGE(", finished_at = ?5, ending = 1 + " LAST_ENDING);
    if (change->state == JOB_QUEUED)
        sql = CHANGE("");
    else if (change->state == JOB_REFRESHING)
        sql = CHANGE(", started_at = ?5, attempts = attempts + 1");
    return database_run(store, sql,
                        VALUES(TEXT(display), INTEGER(change->id),
                               TEXT(job_state_names[change->state]),
                               TEXT(change->error ? change->error : ""), INTEGER(change->wall)),
                        problem);
}

bool store_trim_history(struct store *store, const char *display, const int64_t spared[2],
                        const struct history_limits *limits, struct problem *problem)
{
#define OLD_JOBS                                                                                   \
    " display = ?1 AND id NOT IN (?2, ?3) AND ending BETWEEN 1 AND " LAST_ENDING " - ?4"
    return database_run(
               store, "DELETE FROM jobs WHERE" OLD_JOBS,
               VALUES(TEXT(display), INTEGER(spared[0]), INTEGER(spared[1]), INTEGER(limits->jobs)),
               problem) &&
           database_run(store,
                        "UPDATE jobs INDEXED BY jobs_by_frame SET frame = 0"
                        " WHERE frame != 0 AND" OLD_JOBS,
                        VALUES(TEXT(display), INTEGER(spared[0]), INTEGER(spared[1]),
                               INTEGER(limits->frames)),
                        problem);
}
