#include "base/file.h"
#include "commands/apply/plan.h"
#include "commands/commands.h"
#include "commands/flags.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LARGEST_TOKEN_FILE 4096

static const char help[] =
    "Usage: epaperd apply [options] DIR\n"
    "Makes a running sign match DIR, and prints what differs. DIR holds any of assets/FILE,\n"
    "dashboards/NAME.json, data/DASHBOARD.json and playlists/DISPLAY.json.";

/* Leaves it within `text`. */
static bool read_token(const char *path, struct buffer *text, struct remote *remote,
                       struct problem *problem)
{
    if (!file_read_text(path, LARGEST_TOKEN_FILE, NULL, text, problem))
        return false;
    const char *at = remote->token = text->data ? text_trim((char *)text->data) : "";
    while (isgraph((unsigned char)*at))
        at++;
    return (remote->token[0] && !*at) ||
           problem_set(problem, PROBLEM_MALFORMED, "%s must hold only the token", path);
}

static bool take_url(const char *url, struct remote *remote, struct problem *problem)
{
    if ((strncasecmp(url, "http://", 7) != 0 && strncasecmp(url, "https://", 8) != 0) ||
        strpbrk(url, "@?#") || !text_copy(remote->url, sizeof remote->url, url))
        return problem_set(problem, PROBLEM_MALFORMED,
                           "--url takes the sign's address alone, such as http://sign.local:8180");
    for (size_t length = strlen(url); remote->url[length - 1] == '/';)
        remote->url[--length] = '\0';
    return true;
}

static bool apply(struct plan *plan, bool dry_run, struct problem *problem)
{
    const struct render_limits limits = render_limits_default();
    plan->worker = worker_new(&limits);
    if (!plan->worker)
        return problem_no_memory(problem);
    if (!plan_read_folder(plan, problem) || !plan_read_sign(plan, problem))
        return false;
    plan_compare(plan);
    return (plan_check(plan, problem) || problem_prefix(problem, "nothing was changed")) &&
           plan_carry_out(plan, dry_run, problem);
}

int command_apply(int argc, char **argv)
{
    const char *config_path = DEFAULT_CONFIG_FILE, *dry_run = NULL, *prune = NULL, *url = NULL,
               *token_file = NULL, *ca_file = NULL;
    const struct flag flags[] = {
        {"dry-run", NULL, &dry_run, "check and print, but change nothing", 'n'},
        {"prune", NULL, &prune, "also delete the assets, dashboards and playlists with no file", 0},
        {"url", "URL", &url, "of the sign, instead of the one on this machine", 0},
        {"token-file", "FILE", &token_file, "holds that sign's token", 0},
        {"ca-file", "FILE", &ca_file, "its certificate, or the authority that signed it", 0},
        {"config", "FILE", &config_path, "instead of " DEFAULT_CONFIG_FILE, 'c'},
        {0},
    };
    struct plan plan = {.folder = flags_parse(&(struct usage){help, flags, "DIR"}, argc, argv)};
    plan.prune = prune != NULL;
    setvbuf(stdout, NULL, _IOLBF, 0);

    struct problem problem;
    struct buffer token = {0};
    const struct config *config = url ? NULL : config_load(config_path, &problem);
    bool ok = url ? take_url(url, &plan.remote, &problem)
                  : config && remote_of(config, &plan.remote, &problem);
    plan.remote.ca_file = ca_file;
    ok = ok &&
         (!ca_file || access(ca_file, R_OK) == 0 || file_problem(&problem, "read", ca_file)) &&
         (!token_file || read_token(token_file, &token, &plan.remote, &problem));
    if (ok && !apply(&plan, dry_run != NULL, &problem)) {
        ok = false;
        if (problem.status == PROBLEM_UNAUTHORIZED && !plan.remote.token)
            problem_set(&problem, PROBLEM_UNAUTHORIZED, "%s needs its token; give --token-file",
                        plan.remote.url);
    }
    plan_free(&plan);
    buffer_free(&token);
    config_release(config);
    return ok ? EXIT_SUCCESS : fail_with(&problem);
}
