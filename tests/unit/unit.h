/* CUnit tests that register themselves: TEST(name) { ... }. One suite a file. */
#pragma once

#include <CUnit/CUnit.h>
#include <stdint.h>

void unit_register(const char *file, const char *name, const char *variable, CU_TestFunc test);

#define TEST(name) TEST_NEEDING(NULL, name)
/* Is skipped, and counted as inactive, unless this environment variable is set. */
#define TEST_NEEDING(variable, name)                                                               \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        unit_register(__FILE__, #name, variable, name);                                            \
    }                                                                                              \
    static void name(void)

/* These print both values when they fail. */
#define CHECK_INT(actual, expected)                                                                \
    unit_check_int((long long)(actual), (long long)(expected), #actual, __FILE__, __LINE__)
#define CHECK_TEXT(actual, expected) unit_check_text(actual, expected, 1, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) unit_check_text(actual, part, 0, __FILE__, __LINE__)
/* Ends the test when false, in a way that static analysis can follow. */
#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)CU_assertImplementation(CU_TRUE, __LINE__, "", __FILE__, "", CU_FALSE)    \
                 : unit_abandon(#condition, __FILE__, __LINE__))

void unit_check_int(long long actual, long long expected, const char *what, const char *file,
                    unsigned line);
void unit_check_text(const char *actual, const char *expected, int whole, const char *file,
                     unsigned line);
_Noreturn void unit_abandon(const char *condition, const char *file, unsigned line);

/* The next number below `bound` from a seeded sequence. */
uint32_t unit_random(uint64_t *state, uint32_t bound);
