/* Children in the cells of columns and rows. */
#pragma once

#include "render/layout/node.h"

/* Gives each child its cell. There is at least one column; rows are added as needed. */
void grid_prepare_with(struct scene *scene, struct node *node, const struct length *columns,
                       int column_count, const struct length *rows, int row_count);
