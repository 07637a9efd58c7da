#include "display/player.h"

#include "library/playlists.h"
#include "store/documents.h"

#include <stdio.h>
#include <string.h>

#define RETRY_MS (30 * SECOND_MS)

void player_free(struct player *player)
{
    item_work_free(&player->work);
    item_reports_clear(&player->reports);
    source_set_release(player->sources);
}

static void watch_sources(struct player *player, const char *dashboard,
                          const struct source_set *sources)
{
    player->source_news += player->sources || sources;
    source_set_release(player->sources);
    player->sources = source_set_retain(sources);
    text_copy(player->dashboard, sizeof player->dashboard, dashboard);
}

static void take_up(struct player *player, struct playlist *playlist, const char *hash)
{
    player->unreadable[0] = '\0';
    if (keeper_set_playlist(player->keeper, playlist, hash)) {
        item_reports_clear(&player->reports);
        watch_sources(player, "", NULL);
    }
}

void player_load(struct player *player)
{
    struct playlist playlist;
    struct problem problem;
    char hash[DIGEST_TEXT_SIZE];
    if (library_play(player->library, player->display, keeper_state(player->keeper)->notes.pinned,
                     &playlist, hash, &problem)) {
        take_up(player, &playlist, hash);
        return;
    }
    playlist_free(&playlist);
    const bool was_unreadable = player->unreadable[0];
    snprintf(player->unreadable, sizeof player->unreadable, "its playlist cannot be read: %.400s",
             problem.detail);
    if (!was_unreadable)
        log_error("display %s: %s", player->display, player->unreadable);
    player->retry_boot = clock_boot_ms() + RETRY_MS;
}

bool player_pin(struct player *player, const char *dashboard, enum holds ended,
                struct problem *problem)
{
    if (!keeper_pin(player->keeper, dashboard, problem))
        return false;
    player_load(player);
    /* A person chose this, so it is shown now, as with `next`. */
    if (!player->unreadable[0])
        keeper_skip(player->keeper, ended);
    return true;
}

/* Any dashboard may come to name an asset through its data. */
static bool depends_on(const struct playlist_item *item, const char *kind, const char *name)
{
    const bool same_name = strcmp(item->name, name) == 0;
    return strcmp(kind, KIND_ASSET) == 0 ? item->is_dashboard || same_name
                                         : item->is_dashboard && same_name;
}

bool player_notice(struct player *player, const char *kind, const char *name)
{
    const struct situation *situation = &keeper_state(player->keeper)->situation;
    bool affected = false;
    for (int i = 0; i < situation->playlist.count; i++) {
        if (!depends_on(&situation->playlist.items[i], kind, name))
            continue;
        affected = true;
        keeper_render_again(player->keeper, i);
        /* The change may be the cure, and its next turn may be days away. */
        if (strcmp(kind, KIND_DASHBOARD) == 0 && i != situation->record.rotation.item)
            item_reports_forget(&player->reports, &situation->playlist.items[i]);
    }
    /* Its `refresh` may be another. */
    if (affected && strcmp(kind, KIND_DASHBOARD) == 0)
        player_load(player);
    return affected;
}

static void end_composing(struct player *player)
{
    const struct rendering *rendering = &player->work.rendering;
    struct rendered rendered = {player->work.ok ? rendering->frame.hash : 0,
                                .redraw_at = rendering->redraw_at};
    int64_t refetch_ms = NEVER;
    for (size_t i = 0; i < rendering->sources.count; i++) {
        const struct source_status *source = &rendering->sources.items[i];
        rendered.has_fetched |= source->fetched_wall_ms != 0;
        if (source->retry_in_ms >= 0)
            refetch_ms = earlier(refetch_ms, source->retry_in_ms);
    }
    rendered.refetch_in_ms = refetch_ms < NEVER ? later(refetch_ms, SECOND_MS) : 0;
    keeper_end_composing(player->keeper, &rendered);
    item_reports_note(&player->reports, &player->work, player->display);
}

bool player_compose(struct player *player, const struct decision *decision,
                    const struct config *config, const struct display_config *settings)
{
    if (player->work.errand.is_out)
        return false;
    const struct playlist *playlist = &keeper_state(player->keeper)->situation.playlist;
    struct target target = target_new(config, settings);
    target.reuse_ms = decision->reuse_ms;
    keeper_begin_composing(player->keeper, decision);
    if (!item_work_start(&player->work, player->library, player->composer, target,
                         &playlist->items[decision->item], player->bell))
        end_composing(player);
    return true;
}

static void take_in(struct player *player)
{
    struct item_work *work = &player->work;
    if (keeper_state(player->keeper)->situation.composition.state != COMPOSITION_RUNNING) {
        item_work_free(work);
        return;
    }
    watch_sources(player, work->item.name, work->sources);
    end_composing(player);
    if (!work->ok)
        item_work_free(work);
}

int64_t player_tend(struct player *player)
{
    if (errand_collect(&player->work.errand))
        take_in(player);
    if (player->unreadable[0] && clock_boot_ms() >= player->retry_boot)
        player_load(player);
    return player->unreadable[0] ? player->retry_boot : NEVER;
}

void player_discard(struct player *player)
{
    errand_collect(&player->work.errand);
    if (!player->work.errand.is_out)
        item_work_free(&player->work);
}

void player_take(struct player *player, struct newcomer *newcomer, struct warnings *warnings)
{
    struct item_work *work = &player->work;
    newcomer->kind = work->item.is_dashboard ? "dashboard" : "asset";
    text_copy(newcomer->name, sizeof newcomer->name, work->item.name);
    newcomer->frame = work->rendering.frame;
    work->rendering.frame = (struct kept_frame){0};
    rendering_add_warnings(&work->rendering, warnings);
    item_work_free(work);
}
