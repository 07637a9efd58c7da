#include "commands/setup/choices.h"

#include "base/text.h"
#include "drivers/settings.h"

#include <stdio.h>
#include <string.h>

#define MOST_BOARDS 16

static void ask_model(struct choices *choices)
{
    const char *const *ids = model_ids();
    printf("Which panel is it?\n\n");
    for (int i = 0; ids[i]; i++) {
        const struct model *model = model_find(ids[i]);
        printf("  %2d  %-15s %4d x %-4d  %d inks  %s\n", i + 1, model->id, model->width,
               model->height, model->palette.count, model->name);
    }
    putchar('\n');
    choices->model = prompt_choice("Model, by number or name", ids, NULL);
}

static const char *ask_line(const char *signal, char answer[ANSWER_SIZE])
{
    char question[64];
    snprintf(question, sizeof question, "GPIO line of %s", signal);
    for (int64_t line;;) {
        prompt_text(question, NULL, answer);
        if (text_to_integer(answer, 0, 1023, &line))
            return answer;
        printf("Give the line's number, such as 25 for GPIO 25; it is not the header pin's.\n");
    }
}

static void ask_board(struct choices *choices)
{
    const struct model *model = model_find(choices->model);
    const char *const *presets = panel_setting_choices("board");
    const char *boards[MOST_BOARDS + 2] = {0};
    int count = 0;
    printf("\nWhich board is it wired through? The wrong one can make two outputs fight.\n\n");
    for (; presets[count] && count < MOST_BOARDS; count++)
        printf("  %2d  %s\n", count + 1, boards[count] = presets[count]);
    boards[count] = "simulator";
    printf("  %2d  simulator (no hardware)\n\n", count + 1);

    const char *usual = model && model->board ? model->board : "waveshare";
    const char *board = prompt_choice("Board", boards, usual);
    if (board == boards[count])
        choices->bus = board;
    else
        choices->board = board;
    if (strcmp(board, "custom") == 0) {
        choices->dc_line = ask_line("D/C", choices->typed.dc_line);
        choices->reset_line = ask_line("reset", choices->typed.reset_line);
        choices->busy_line = ask_line("BUSY", choices->typed.busy_line);
    }
}

static void ask_name(struct choices *choices)
{
    for (struct problem problem;;) {
        prompt_text("A name for the display, used in URLs", "main", choices->typed.name);
        if (text_check_name(choices->typed.name, "display", &problem))
            break;
        printf("%s\n", problem.detail);
    }
    choices->name = choices->typed.name;
}

static void ask_rotation(struct choices *choices)
{
    const struct model *model = model_find(choices->model);
    char question[96];
    if (!model || model->width == model->height)
        return;
    const bool wide = model->width > model->height;
    snprintf(question, sizeof question, "Is it mounted in landscape (%d wide, %d high)?",
             wide ? model->width : model->height, wide ? model->height : model->width);
    choices->rotate = prompt_yes(question, true) == wide ? "0" : "90";
}

void choices_ask(struct choices *choices)
{
    if (!choices->model)
        ask_model(choices);
    if (!choices->board && !choices->bus && !choices->dc_line)
        ask_board(choices);
    putchar('\n');
    if (!choices->name)
        ask_name(choices);
    if (!choices->rotate)
        ask_rotation(choices);
    if (!choices->listen && !prompt_yes("Let other machines connect, with a token?", true))
        choices->listen = "127.0.0.1:8180";
    else if (!choices->tls &&
             prompt_yes("Use HTTPS? Browsers warn of its self-made certificate.", false))
        choices->tls = "yes";
    putchar('\n');
}
