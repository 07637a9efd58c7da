#include "commands/findings.h"

#include "base/json.h"

#include <stdarg.h>
#include <stdio.h>

void findings_add(struct findings *findings, enum verdict verdict, const char *check,
                  const char *cure, const char *format, ...)
{
    static const char *const labels[] = {"ok", "warning", "FAILED"};
    findings->counts[verdict]++;
    if (findings->quiet && verdict == VERDICT_OK)
        return;
    printf("  %-8s %s: ", labels[verdict], check);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    if (verdict != VERDICT_OK && cure && cure[0])
        printf("  %-8s cure: %s\n", "", cure);
    fflush(stdout);
}

void findings_add_panel(struct findings *findings, json_t *diagnosis)
{
    size_t index;
    json_t *item;
    json_array_foreach (diagnosis, index, item)
        findings_add(findings,
                     json_is_true(json_object_get(item, "ok")) ? VERDICT_OK : VERDICT_FAILED,
                     json_member_text(item, "check", "panel"), json_member_text(item, "cure", NULL),
                     "%s", json_member_text(item, "detail", ""));
    json_decref(diagnosis);
}
