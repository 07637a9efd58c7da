/* What LeakSanitizer passes over. Linked in, because the sandboxed worker could read no list. */

const char *__lsan_default_suppressions(void) // NOLINT
{
    /* fontconfig keeps pointers as offsets. librsvg loses the text of an SVG's own entities. */
    return "leak:libfontconfig.so\n"
           "leak:xmlParseEntityValue\n";
}

const char *__lsan_default_options(void) // NOLINT
{
    return "print_suppressions=0";
}
