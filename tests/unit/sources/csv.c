#include "../unit.h"
#include "base/text.h"
#include "reading.h"

#include <string.h>
#include <uchar.h>

#define CLEAN_ROWS "[{'Item':'Café, large','Price':1204.5},{'Item':'Tea','Price':3}]"

static const char *member(const char *text, const char *options, const char *key)
{
    return spelled(read_bytes(csv_read, text, strlen(text), "2026-01-01", options), key);
}

static const char *rows(const char *text)
{
    return member(text, "{}", "rows");
}

TEST(sheets_as_people_save_them_give_the_clean_rows)
{
    static const char *const sheets[] = {
        "Item,Price\n\"Café, large\",1204.50\nTea,3\n",
        "\xef\xbb\xbfItem,Price\r\n\"Café, large\",\"1,204.50\"\r\nTea,3",
        "Item;Price\r\nCaf\xe9, large;1.204,50\r\nTea;3,00\r\n",
        "Item\tPrice\rCafé, large\t1\u00a0204,5\rTea\t3\r",
        "sep=|\nItem|Price\nCafé, large|1204.5\nTea|3\n",
        "\n\nItem , Price\n\n \"Café, large\" , 1204.5\n,\nTea,3\n\n\n",
        "Prices, winter\nItem;Price\nCafé, large;1204,5\nTea;3\n",
        "Prices;;\n;;\nItem;Price;\nCafé, large;1204,5;\nTea;3;\n",
        ",Prices,\n,Item,Price\n,\"Café, large\",1204.5\n,Tea,3\n",
        "Prices\nExported 2026-01-01\n\nItem,Price\n\"Café, large\",\"1204,5\"\nTea,3\n",
    };
    for (size_t i = 0; i < COUNT_OF(sheets); i++)
        CHECK_TEXT(rows(sheets[i]), CLEAN_ROWS);
    static const char16_t wide[] = u"\ufeffItem\tPrice\r\nCafé, large\t1204,5\r\nTea\t3\r\n";
    CHECK_TEXT(spelled(read_bytes(csv_read, wide, sizeof wide - 2, "2026-01-01", "{}"), "rows"),
               CLEAN_ROWS);
}

TEST(the_title_columns_and_decimals_are_given)
{
    CHECK_TEXT(member("Stock\nName,,Name,Cost\na,b,c,1.50\n", "{}", NULL),
               "{'title':'Stock','columns':['Name','B','Name 2','Cost'],"
               "'headings':['Name','','Name','Cost'],'units':{},'decimals':{'Cost':2},"
               "'rows':[{'Name':'a','B':'b','Name 2':'c','Cost':1.5}],"
               "'typed':[{'Name':'a','B':'b','Name 2':'c','Cost':'1.50'}]}");
    CHECK_TEXT(rows(",Value\nx,1\n"), "[{'A':'x','Value':1}]");
    CHECK_TEXT(member("Name,Room\n", "{}", "columns"), "['Name','Room']");
    CHECK_TEXT(member("1,2\n3,4\n", "{\"header_row\":0,\"limit\":1}", "rows"), "[{'A':1,'B':2}]");
    CHECK_TEXT(member("a,b\nc,d\ne,f\n", "{\"header_row\":2}", "rows"), "[{'c':'e','d':'f'}]");
}

TEST(one_column_is_not_split)
{
    CHECK_TEXT(rows("Price\n4,5\n3,25\n"), "[{'Price':4.5},{'Price':3.25}]");
    CHECK_TEXT(rows("Task\nSweep, mop\nLock up\n"), "[{'Task':'Sweep, mop'},{'Task':'Lock up'}]");
}

TEST(what_only_looks_like_a_number_stays_text)
{
    CHECK_TEXT(rows("a;b;c;d;e;f\n007;+4930123456;192.168.100.200;2E5;1.2.2026;555 123 456\n"),
               "[{'a':'007','b':'+4930123456','c':'192.168.100.200','d':'2E5','e':'1.2.2026',"
               "'f':'555 123 456'}]");
    CHECK_TEXT(rows("Room,n\n1.10,-2\nA3,n/a\n2,\n"),
               "[{'Room':'1.10','n':-2},{'Room':'A3','n':'n/a'},{'Room':'2','n':null}]");
}

TEST(quotes_keep_line_breaks_and_stray_ones_are_text)
{
    CHECK_TEXT(rows("a,b\r\n\"x\r\n\"\"y\"\"\",7\" panel\r\n"),
               "[{'a':'x\\n\\'y\\'','b':'7\\' panel'}]");
}

TEST(what_is_ambiguous_is_named_and_an_option_settles_it)
{
    CHECK_CONTAINS(rows("a;b\nx;1.234\n"), "1.234 in row 2 could have decimals or thousands");
    CHECK_CONTAINS(rows("a,b\nx,\"1,234\"\n"), "\"decimal\"");
    CHECK_TEXT(member("a;b\nx;1.234\n", "{\"decimal\":\",\"}", "rows"), "[{'a':'x','b':1234}]");
    CHECK_TEXT(rows("a;b\n0,5;1.234\n"), "[{'a':0.5,'b':1234}]");
    CHECK_CONTAINS(rows("a;b,c\nd;e,f\n"), "both semicolons and commas");
    CHECK_TEXT(member("a;b,c\nd;e,f\n", "{\"delimiter\":\";\"}", "columns"), "['a','b,c']");
    CHECK_CONTAINS(rows("a,b\nx,1\ny,4,5\n"), "row 3 has 3 cells");
    CHECK_TEXT(member("a,b\n\xb3,1\n", "{\"encoding\":\"windows-1250\"}", "rows"),
               "[{'a':'ł','b':1}]");
}

TEST(a_stray_byte_costs_one_character_and_another_script_is_not_guessed)
{
    CHECK_TEXT(rows("a,b\nKöln \xc3,Müller\n"), "[{'a':'Köln ?','b':'Müller'}]");
    CHECK_CONTAINS(rows("a,b\n\xcc\xee\xf1\xea\xe2\xe0,1\n"), "give the source an \"encoding\"");
    static const char japanese[] = "a,b\n\x83\x4a\x83\x74\x83\x46,1\n";
    CHECK_CONTAINS(rows(japanese), "give the source an \"encoding\"");
    CHECK_TEXT(member(japanese, "{\"encoding\":\"cp932\"}", "rows"), "[{'a':'カフェ','b':1}]");
    CHECK_TEXT(rows("a,b\n\x93I\x92m\x94\x97\x93no\x94,1\n"), "[{'a':'“I’m”—“no”','b':1}]");
}

TEST(rubbish_is_no_table)
{
    CHECK_CONTAINS(rows("<!DOCTYPE html>\n<p>a,b</p>\n<p>c,d</p>"), "web page");
    CHECK_CONTAINS(rows("{\"error\": 1, \"why\": 2}"), "not CSV");
    CHECK_CONTAINS(rows("Service Unavailable\n"), "not a table");
    CHECK_CONTAINS(rows("Sorry, try again later"), "not a table");
    CHECK_CONTAINS(rows(""), "empty");
    CHECK_CONTAINS(rows("PK\3\4workbook"), "cut short");
    CHECK_CONTAINS(rows("\xd0\xcf\x11\xe0old workbook"), "must be xlsx, ods or CSV");
    CHECK_CONTAINS(rows("a,b\n1,\"cut"), "never closed");
    CHECK_CONTAINS(rows("a,b,c\n1,2,3\n4,5"), "middle of row 3");
}
