# Makes a manual page of a page in docs/, so that the two cannot differ.
#   awk -v page=NAME.SECTION -v summary=TEXT -f man-page.awk FILE.md
# A table becomes a list of its first cells; the last cell leads, and the others follow by title.

function swap(text, from, to,    at, out) {
    for (out = ""; (at = index(text, from)); text = substr(text, at + length(from)))
        out = out substr(text, 1, at - 1) to
    return out text
}

function literal(text) {
    return swap(swap(swap(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq")
}

function prose(text,    link, count, parts, i, out) {
    while (match(text, /\[[^][]*\]\([^)]*\)/)) {
        link = substr(text, RSTART + 1, RLENGTH)
        text = substr(text, 1, RSTART - 1) substr(link, 1, index(link, "](") - 1) \
            substr(text, RSTART + RLENGTH)
    }
    count = split(text, parts, "`")
    out = "\\&"
    for (i = 1; i <= count; i++)
        out = out (i % 2 ? swap(swap(parts[i], "\\", "\\e"), "**", "") : "\\fB" literal(parts[i]) "\\fP")
    return out
}

function cells(line, out,    count, i) {
    line = swap(line, "\\|", "\001")
    count = split(substr(line, 2), out, / *\| */) - 1
    for (i = 1; i <= count; i++) {
        out[i] = swap(out[i], "\001", "|")
        sub(/^ +/, "", out[i])
    }
    return count
}

function sentence(text) {
    return prose(text (text ~ /[.?]$/ ? "" : "."))
}

NR == 1 {
    name = section = page
    sub(/\.[0-9]$/, "", name)
    sub(/.*\./, "", section)
    print ".TH " toupper(name) " " section " \"\" epaperd\n.nh\n.ad l"
    print ".SH NAME\n" literal(name) " \\- " summary "\n.SH DESCRIPTION"
    next
}
/^```/ {
    print (verbatim = !verbatim) ? ".PP\n.RS 4\n.nf" : ".fi\n.RE"
    next
}
verbatim { print "\\&" literal($0); next }
/^!\[/ { next }
/^$/ { columns = 0; paragraph = 1; next }
/^## / { print ".SH \"" swap(substr($0, 4), "`", "") "\""; paragraph = 0; next }
/^### / { print ".SS \"" swap(substr($0, 5), "`", "") "\""; paragraph = 0; next }
/^\|[-:| ]*$/ { next }
/^\|/ && !columns { columns = cells($0, titles); next }
/^\|/ {
    cells($0, row)
    print ".TP\n" prose(row[1]) "\n" sentence(row[columns])
    for (i = 2; i < columns; i++)
        if (row[i] != "")
            print sentence(titles[i] ": " row[i])
    next
}
/^- / { print ".IP \\(bu 2\n" prose(substr($0, 3)); paragraph = 0; next }
{
    sub(/^ +/, "")
    print (paragraph ? ".PP\n" : "") prose($0)
    paragraph = 0
}
END {
    print ".SH \"SEE ALSO\"\n.BR epaperd (8),\n.BR epaperd.conf (5),\n.BR epaper\\-render (1),"
    print "and the pages in share/doc/epaperd/docs."
}
