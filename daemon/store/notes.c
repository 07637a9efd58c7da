#include "store/notes.h"

static void describe_content(struct display_notes *notes, const struct display_notes *from)
{
    text_copy(notes->pinned, sizeof notes->pinned, from->pinned);
    text_copy(notes->showing_kind, sizeof notes->showing_kind, from->showing_kind);
    text_copy(notes->showing_name, sizeof notes->showing_name, from->showing_name);
    notes->showing_job = from->showing_job;
    text_copy(notes->alert_name, sizeof notes->alert_name, from->alert_name);
}

struct display_notes notes_restored(const struct display_notes *present,
                                    const struct display_notes *backup)
{
    struct display_notes notes = present ? *present : *backup;
    if (!present) {
        /* Its times are on another boot's clock. */
        notes.boot_id[0] = '\0';
    } else if (backup) {
        describe_content(&notes, backup);
        text_copy(notes.shape, sizeof notes.shape, backup->shape);
    } else {
        describe_content(&notes, &(const struct display_notes){0});
    }
    return notes;
}
