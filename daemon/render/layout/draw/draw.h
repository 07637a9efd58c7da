/* Paints arranged nodes: each one's background, its content or children, then its border. */
#pragma once

#include "render/layout/node.h"

bool draw_tree(struct scene *scene, struct node *root, const struct frame *frame);
