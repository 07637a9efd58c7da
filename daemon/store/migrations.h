/* Inside the store: the steps that lead from an empty file to the present format. */
#pragma once

#define APPLICATION_ID 1701863780 /* "epad" */

struct migrations {
    const char *const *steps; /* SQL; steps[n] takes a database from version n to n + 1 */
    int count;                /* which is also the newest version */
};

extern const struct migrations released_migrations;
