#include "schedule/forecast.h"

static void ignore_ending(void *context, const struct queued_job *job, enum job_state state)
{
    (void)context, (void)job, (void)state;
}

static void advance(struct moment *now, int64_t boot)
{
    now->wall = wall_time_of(now, boot);
    now->boot = boot;
}

size_t forecast(const struct situation *situation, const struct decision *under_way,
                const struct moment *now, int64_t until_boot, struct planned *plan, size_t most)
{
    struct situation copy = *situation;
    if (!queue_copy(&copy.queue, &situation->queue))
        return 0;
    copy.climate = (struct climate){0};
    struct moment time = *now;
    if (under_way) {
        advance(&time, later(time.boot, copy.record.attempt_boot + copy.rules.typical_refresh_ms));
        policy_end(&copy, under_way, OUTCOME_FULL, &time);
    }

    size_t count = 0;
    for (uint64_t unique_frame = 1; count < most && time.boot <= until_boot;) {
        if (copy.composition.state == COMPOSITION_RUNNING)
            policy_composed(&copy, unique_frame++, &time);
        queue_sweep(&copy.queue, &time, ignore_ending, NULL);
        const struct decision decision = policy_decide(&copy, &time);
        if (decision.action == ACTION_WAIT) {
            advance(&time, earlier(decision.wake_boot, until_boot + 1));
            continue;
        }
        if (decision.action == ACTION_COMPOSE) {
            policy_compose(&copy, &decision, &time);
            continue;
        }

        const bool listed = decision_is_from_playlist(&decision);
        const bool draws = decision.action == ACTION_REFRESH;
        if (draws || !listed)
            plan[count++] =
                (struct planned){.at_boot = time.boot,
                                 .cause = decision.cause,
                                 .job = decision.job.id,
                                 .item = listed ? (int)copy.record.rotation.item : -1,
                                 .draws = draws,
                                 .rested = time.boot == policy_retry_boot(&copy),
                                 .held = time.boot == hold_end_boot(&copy.record.hold, &time)};
        if (draws) {
            policy_begin(&copy, &decision, &time);
            advance(&time, time.boot + copy.rules.typical_refresh_ms);
            policy_end(&copy, &decision, OUTCOME_FULL, &time);
        } else {
            policy_accept(&copy, &decision, &time);
        }
    }
    queue_free(&copy.queue);
    return count;
}

int64_t forecast_job_boot(const struct situation *situation, const struct planned *plan,
                          size_t count, int64_t id, const struct moment *now)
{
    for (size_t i = 0; i < count; i++)
        if (plan[i].job == id)
            return plan[i].at_boot;
    const struct queued_job *job = queue_find(&situation->queue, id);
    if (!job || situation->record.parked)
        return NEVER;

    /* Beyond the forecast: the due jobs ahead of it take their turns, one after another. */
    const struct rules *rules = &situation->rules;
    int64_t start = later(later(now->boot, policy_retry_boot(situation)),
                          situation->record.hold.given && !job->replaces
                              ? hold_end_boot(&situation->record.hold, now)
                              : 0);
    for (size_t i = 0; i < situation->queue.count; i++) {
        const struct queued_job *other = &situation->queue.jobs[i];
        if (other->at_wall <= now->wall && queue_goes_before(other, job))
            start += rules->typical_refresh_ms +
                     later(rules->min_interval_ms, job->replaces ? 0 : other->hold_ms);
    }
    start = later(start, boot_time_of(now, job->at_wall));
    return job->expires_wall && wall_time_of(now, start) >= job->expires_wall ? NEVER : start;
}
