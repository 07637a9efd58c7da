/* What the sanitizers pass over. Linked in, because the sandboxed worker could read no list. */

const char *__lsan_default_suppressions(void) // NOLINT
{
    /* fontconfig keeps pointers as offsets. librsvg loses the text of an SVG's own entities. */
    return "leak:libfontconfig.so\n"
           "leak:xmlParseEntityValue\n";
}

const char *__tsan_default_suppressions(void) // NOLINT
{
    /* For an SVG, librsvg and Pango start threads whose locks the sanitizer cannot see. */
    return "race:librsvg-2.so\n"
           "race:libfontconfig.so\n"
           "race:libglib-2.0.so\n";
}

const char *__lsan_default_options(void) // NOLINT
{
    return "print_suppressions=0";
}
