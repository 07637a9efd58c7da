/* An element with its data put in: what is measured, placed and drawn. */
#pragma once

#include "base/render_options.h"
#include "render/layout/text/paragraph.h"

enum axis { AXIS_X, AXIS_Y };

/* Sums of sizes stop here, far beyond any display. */
#define EXTENT_MOST 1000000

/* The room that something wants along one axis. */
struct demand {
    int natural;
    int snug;     /* the least at which nothing is lost: text wraps, pictures shrink */
    int squeezed; /* the least of any use: words break, lines go */
};

struct dimension {
    struct demand demand; /* with padding and border, without margins */
    int position;         /* from the start of the parent's inside */
    int extent;
};

struct node {
    enum element element;
    const char *path;
    struct style style;
    struct node **children; /* or its parts */
    size_t child_count;
    void *content; /* the element's own */

    struct dimension along[2];
    int margin[SIDES], border[SIDES], inset[SIDES]; /* the inset is border plus padding */
    int baseline;                                   /* from its top; 0 if it has none */
    enum axis flow;                                 /* of its parent */
    bool placed;                                    /* it has been through one round of arranging */
    bool provisional; /* its width, or a descendant's, depends on a size not yet known */
    bool hidden[2];
    int excess[2]; /* pixels by which its content overflows */

    uint8_t slots[KEY_COUNT]; /* one more than an index into `values`, or 0 */
    uint8_t value_count;
    struct value values[];
};

/* What sets one element apart. Any function may be NULL. */
struct behaviour {
    /* Loads and checks its content. */
    bool (*prepare)(struct scene *scene, struct node *node);
    /* Of its inside. Children are measured already; for AXIS_Y, widths are settled. */
    struct demand (*measure)(struct scene *scene, struct node *node, enum axis axis);
    /* Gives its children their positions and extents. */
    void (*place)(struct node *node, enum axis axis);
    bool (*draw)(struct scene *scene, struct node *node, const struct surface *surface,
                 struct box inside);
};

extern const struct behaviour flex_behaviour, grid_behaviour, stack_behaviour, text_behaviour,
    icon_behaviour, image_behaviour, line_behaviour, shape_behaviour, spacer_behaviour,
    progress_behaviour, chart_behaviour, code_behaviour;

/* Has room for `capacity` values. */
struct node *node_new(struct scene *scene, enum element element, const char *path, size_t capacity);
const struct behaviour *node_behaviour(const struct node *node);
/* Does nothing if the key has a value already. */
void node_offer(struct node *node, enum key key, struct value value);

/* NULL if the key was not given. */
const struct value *node_value(const struct node *node, enum key key);
double node_number(const struct node *node, enum key key, double fallback);
/* Also for a boolean or a word. */
int node_integer(const struct node *node, enum key key, int fallback);
struct length node_length(const struct node *node, enum key key);
/* Whether it is given in pixels or percent. */
bool node_has_length(const struct node *node, enum key key);
int node_pixels(const struct node *node, enum key key, int whole, int fallback);
struct colour node_colour(const struct node *node, enum key key, struct colour fallback);
/* NULL if not given. */
const char *node_text(const struct node *node, enum key key);
const json_t *node_json(const struct node *node, enum key key);

/* The key for one axis of a pair, such as KEY_WIDTH and KEY_HEIGHT. */
enum key key_along(enum key first, enum axis axis);
int sides_before(const int sides[SIDES], enum axis axis);
int sides_both(const int sides[SIDES], enum axis axis);
int node_inside(const struct node *node, enum axis axis);
/* Its inside height, for an element whose width follows from that; -1 while it is unknown. */
int node_known_height(struct node *node);
