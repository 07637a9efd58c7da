#include "base/render_options.h"

#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"

enum option {
    OPTION_FIT,
    OPTION_ROTATE,
    OPTION_DITHER,
    OPTION_BRIGHTNESS,
    OPTION_CONTRAST,
    OPTION_SATURATION,
    OPTION_SHARPEN,
    OPTION_BACKGROUND,
    OPTION_PAGE,
    OPTION_INKS
};

const char *const render_option_names[] = {"fit",      "rotate",     "dither",  "brightness",
                                           "contrast", "saturation", "sharpen", "background",
                                           "page",     "inks",       NULL};
const char *const fit_names[] = {"contain", "cover", "stretch", "none", NULL};
const char *const dither_method_names[] = {
    "auto", "floyd-steinberg", "atkinson", "blue-noise", "none", NULL};
static const char *const rotations[] = {"0", "90", "180", "270", NULL};

struct render_options render_options_default(void)
{
    return (struct render_options){
        .brightness = 1, .contrast = 1, .saturation = 1, .background = {255, 255, 255}, .page = 1};
}

static bool choose(const char *name, const char *value, const char *const *choices, int *index,
                   struct problem *problem)
{
    *index = text_choice(value, choices);
    return *index >= 0 || spelling_unknown(problem, PROBLEM_MALFORMED, name, value, choices);
}

static bool refuse(const char *name, const char *value, const char *wanted, struct problem *problem)
{
    return problem_set(problem, PROBLEM_MALFORMED, "%s is \"%.80s\", but must be %s", name, value,
                       wanted);
}

static bool set_factor(double *factor, const char *name, const char *value, struct problem *problem)
{
    double number;
    if (!text_to_number(value, &number) || number < 0 || number > 4)
        return refuse(name, value, "a number from 0 to 4, such as 1.2", problem);
    *factor = number;
    return true;
}

bool render_options_set(struct render_options *options, const char *name, const char *value,
                        struct problem *problem)
{
    int index;
    int64_t page;
    switch (text_choice(name, render_option_names)) {
    case OPTION_FIT:
        if (!choose(name, value, fit_names, &index, problem))
            return false;
        options->fit = (enum fit)index;
        return true;
    case OPTION_ROTATE:
        index = text_choice(value, rotations);
        if (index < 0)
            return refuse(name, value, "0, 90, 180 or 270", problem);
        options->rotate = index * 90;
        return true;
    case OPTION_DITHER:
        if (!choose(name, value, dither_method_names, &index, problem))
            return false;
        options->dither = (enum dither_method)index;
        return true;
    case OPTION_BRIGHTNESS:
        return set_factor(&options->brightness, name, value, problem);
    case OPTION_CONTRAST:
        return set_factor(&options->contrast, name, value, problem);
    case OPTION_SATURATION:
        return set_factor(&options->saturation, name, value, problem);
    case OPTION_SHARPEN:
        return set_factor(&options->sharpen, name, value, problem);
    case OPTION_BACKGROUND:
        return text_to_colour(value, options->background) ||
               refuse(name, value, "an ink's name or a colour such as ff8000 (in a URL, # is %23)",
                      problem);
    case OPTION_PAGE:
        if (!text_to_integer(value, 1, 1000000, &page))
            return refuse(name, value, "a page number, counted from 1", problem);
        options->page = (int)page;
        return true;
    case OPTION_INKS:
        return text_copy(options->inks, sizeof options->inks, value) ||
               refuse(name, value, "a list of inks such as black,white", problem);
    default:
        return spelling_unknown(problem, PROBLEM_MALFORMED, "option", name, render_option_names);
    }
}

bool render_options_set_all(struct render_options *options, const json_t *object,
                            struct problem *problem)
{
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)object, name, value) {
        char scratch[32];
        const char *text = json_scalar_text(value, scratch);
        if (!text)
            return problem_set(problem, PROBLEM_MALFORMED, "%.80s must be text or a number", name);
        if (!render_options_set(options, name, text, problem))
            return false;
    }
    return true;
}
