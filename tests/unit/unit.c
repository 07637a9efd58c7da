/* Runs the registered tests; an argument picks those whose name contains it. */
#include "tests/unit/unit.h"

#include <CUnit/Basic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    const char *file, *name, *variable;
    CU_TestFunc test;
} tests[2048];
static size_t test_count;

void unit_register(const char *file, const char *name, const char *variable, CU_TestFunc test)
{
    if (test_count == sizeof tests / sizeof tests[0])
        abort();
    tests[test_count].file = file;
    tests[test_count].name = name;
    tests[test_count].variable = variable;
    tests[test_count++].test = test;
}

void unit_check_int(long long actual, long long expected, const char *what, const char *file,
                    unsigned line)
{
    char message[512] = "";
    if (actual != expected)
        snprintf(message, sizeof message, "%s is %lld, not %lld", what, actual, expected);
    CU_assertImplementation(actual == expected, line, message, file, "", CU_FALSE);
}

void unit_check_text(const char *actual, const char *expected, int whole, const char *file,
                     unsigned line)
{
    const int passed =
        actual && (whole ? strcmp(actual, expected) == 0 : strstr(actual, expected) != NULL);
    char message[2048];
    snprintf(message, sizeof message, "\"%s\" %s \"%s\"", actual ? actual : "(null)",
             whole ? "is not" : "lacks", expected);
    CU_assertImplementation(passed, line, message, file, "", CU_FALSE);
}

void unit_abandon(const char *condition, const char *file, unsigned line)
{
    CU_assertImplementation(CU_FALSE, line, condition, file, "", CU_TRUE);
    abort();
}

uint32_t unit_random(uint64_t *state, uint32_t bound)
{
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (uint32_t)(((*state >> 32) * bound) >> 32);
}

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value;
}

int main(int argc, char **argv)
{
    if (CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    for (size_t i = 0; i < test_count; i++) {
        if (argc > 1 && !strstr(tests[i].name, argv[1]))
            continue;
        CU_pSuite suite = CU_get_suite(tests[i].file);
        CU_pTest test = CU_add_test(suite ? suite : CU_add_suite(tests[i].file, NULL, NULL),
                                    tests[i].name, tests[i].test);
        if (tests[i].variable && !is_set(tests[i].variable)) {
            printf("SKIPPED %s: needs %s\n", tests[i].name, tests[i].variable);
            CU_set_test_active(test, CU_FALSE);
        }
    }
    CU_set_fail_on_inactive(CU_FALSE);
    printf("%s", argv[0]);
    CU_basic_set_mode(CU_BRM_NORMAL);
    CU_basic_run_tests();
    const int failed = CU_get_number_of_failures() != 0 || CU_get_registry()->uiNumberOfTests == 0;
    CU_cleanup_registry();
    return failed;
}
