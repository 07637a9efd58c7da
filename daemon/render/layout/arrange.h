/*
 * Sizes and places every node. Widths are measured upwards and settled downwards, then heights,
 * so each node is visited a fixed number of times however deep the nesting.
 */
#pragma once

#include "render/layout/node.h"

void arrange(struct scene *scene, struct node *root);

/* The rest is for containers. */

/* One taker of the room along an axis: a child, or a track of a grid. */
struct share {
    struct demand demand;
    int most;
    double grow;
    int extent; /* the result */
};

/* Shares out `room`. When even the squeezed demands are too much, they are what is given. */
void arrange_shares(struct share *shares, size_t count, int room);
/* A child's share, with percentages taken of `whole`. Margins are not included. */
struct share arrange_share_of(const struct node *child, enum axis axis, int whole);
/* The child's demand with its margins. */
struct demand arrange_outer_demand(const struct node *child, enum axis axis);
/* Places a child within `room` pixels from `start`, and notes on the parent what sticks out. */
void arrange_within(struct node *parent, struct node *child, enum axis axis, int start, int room,
                    enum align align);
enum overflow arrange_overflow(const struct node *node);

struct demand demand_exactly(int pixels);
struct demand demand_sum(struct demand a, struct demand b);
struct demand demand_max(struct demand a, struct demand b);
