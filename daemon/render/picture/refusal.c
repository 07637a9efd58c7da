#include "render/picture/refusal.h"

#include "base/text.h"
#include "render/picture/format.h"

#include <ctype.h>
#include <strings.h>

#define FORMATS "Send JPEG, PNG, WebP, GIF, BMP, HEIC, AVIF, SVG or PDF"
#define CONVERT "Save it as JPEG or PNG"
#define EXPORT "Export it as PDF or PNG"
#define STILL "Send one frame of it as JPEG or PNG"
#define UNPACK "Unpack it and send the picture inside"
#define LONGEST_NAME 255
#define TEXT_SAMPLE 512

#define AT(offset, literal) offset, literal, sizeof(literal) - 1

/* The first match wins. */
static const struct signature {
    size_t offset;
    const char *bytes;
    size_t size;
    const char *what, *cure;
} signatures[] = {
    {AT(0, "II*\0"), "a TIFF picture (or a camera raw file)", CONVERT},
    {AT(0, "MM\0*"), "a TIFF picture (or a camera raw file)", CONVERT},
    {AT(0, "II+\0"), "a TIFF picture", CONVERT},
    {AT(0, "MM\0+"), "a TIFF picture", CONVERT},
    {AT(0, "IIRO"), "a camera raw file", CONVERT},
    {AT(0, "IIU\0"), "a camera raw file", CONVERT},
    {AT(0, "FUJIFILM"), "a camera raw file", CONVERT},
    {AT(4, "ftypcrx "), "a camera raw file", CONVERT},
    {AT(0, "8BPS"), "a Photoshop (PSD) file", CONVERT},
    {AT(0, "gimp xcf"), "a GIMP (XCF) file", CONVERT},
    {AT(0, "\xff\x0a"), "a JPEG XL picture", CONVERT},
    {AT(4, "JXL \r\n"), "a JPEG XL picture", CONVERT},
    {AT(4, "jP  \r\n"), "a JPEG 2000 picture", CONVERT},
    {AT(0, "\xff\x4f\xff\x51"), "a JPEG 2000 picture", CONVERT},
    {AT(0, "II\xbc"), "a JPEG XR picture", CONVERT},
    {AT(0, "qoif"), "a QOI picture", CONVERT},
    {AT(0, "v/1\x01"), "an OpenEXR picture", CONVERT},
    {AT(0, "DDS "), "a DDS texture", CONVERT},
    {AT(0, "icns"), "an Apple icon (ICNS)", CONVERT},
    {AT(0, "/* XPM */"), "an XPM picture", CONVERT},
    {AT(0, "%!PS"), "a PostScript (EPS) file", EXPORT},
    {AT(0, "\xc5\xd0\xd3\xc6"), "a PostScript (EPS) file", EXPORT},
    {AT(0, "\xd7\xcd\xc6\x9a"), "a Windows metafile (WMF)", EXPORT},
    {AT(40, " EMF\0"), "a Windows metafile (EMF)", EXPORT},
    {AT(0, "\xd0\xcf\x11\xe0"), "a Microsoft Office document", EXPORT},
    {AT(0, "{\\rtf"), "an RTF office document", EXPORT},
    {AT(4, "ftypM4A "), "an M4A audio file", FORMATS},
    {AT(4, "ftypqt  "), "a QuickTime (MOV) video", STILL},
    {AT(4, "moov"), "a QuickTime (MOV) video", STILL},
    {AT(4, "ftyp"), "an MP4 video", STILL},
    {AT(0, "\x1a\x45\xdf\xa3"), "a WebM or Matroska video", STILL},
    {AT(8, "AVI "), "an AVI video", STILL},
    {AT(0, "\0\0\1\xba"), "an MPEG video", STILL},
    {AT(0, "\x30\x26\xb2\x75"), "a Windows Media video", STILL},
    {AT(0, "FLV\1"), "a Flash video", STILL},
    {AT(0, "OggS"), "an Ogg audio or video file", FORMATS},
    {AT(8, "WAVE"), "a WAV audio file", FORMATS},
    {AT(0, "ID3"), "an MP3 audio file", FORMATS},
    {AT(0, "fLaC"), "a FLAC audio file", FORMATS},
    {AT(0, "\0\0\1\0"), "a Windows icon (ICO)", CONVERT},
    {AT(0, "PK\3\4"), "a ZIP archive", UNPACK},
    {AT(0, "PK\5\6"), "a ZIP archive", UNPACK},
    {AT(0, "7z\xbc\xaf"), "a 7-Zip archive", UNPACK},
    {AT(0, "Rar!"), "a RAR archive", UNPACK},
    {AT(0, "\xfd\x37zXZ"), "an xz archive", UNPACK},
    {AT(0, "BZh"), "a bzip2 archive", UNPACK},
    {AT(0, "\x28\xb5\x2f\xfd"), "a Zstandard archive", UNPACK},
    {AT(0, "\x1f\x8b"), "a gzip archive", UNPACK},
    {AT(257, "ustar"), "a tar archive", UNPACK},
    {AT(0, "\0\1\0\0\0"), "a font", FORMATS},
    {AT(0, "OTTO"), "a font", FORMATS},
    {AT(0, "wOF"), "a font", FORMATS},
    {AT(0, "\177ELF"), "a program", FORMATS},
    {AT(0, "MZ\x90"), "a program", FORMATS},
    {AT(0, "\0\5\x16\7"), "a macOS \"._\" companion file",
     "Send the file of that name without \"._\""},
    {AT(0, "\xef\xbf\xbdPNG"), "a PNG that was converted as if it were text",
     "Send its bytes unchanged"},
    {AT(0, "\xef\xbf\xbd\xef\xbf\xbd"), "a file that was converted as if it were text",
     "Send its bytes unchanged"},
    {AT(0, "BEGIN:VCALENDAR"), "a calendar", "Show it through a dashboard's calendar source"},
};

static bool refuse(struct problem *problem, const char *what, const char *cure)
{
    return problem_set(problem, PROBLEM_UNSUPPORTED,
                       "this is %s, which is not a supported picture format. %s", what, cure);
}

/* Office files are ZIP archives, told apart by the names inside. */
static const char *office_document(const struct input *input)
{
    static const char *const marks[][2] = {
        {"word/document", "a Word (DOCX) office document"},
        {"ppt/presentation", "a PowerPoint (PPTX) office document"},
        {"xl/workbook", "an Excel (XLSX) office document"},
        {"vnd.oasis.opendocument", "an OpenDocument office file"},
        {"Index/Document.iwa", "a Pages, Keynote or Numbers office document"},
        {"[Content_Types].xml", "a Microsoft Office document"},
    };
    for (size_t i = 0; HAS_LITERAL(input, 0, "PK\3\4") && i < COUNT_OF(marks); i++)
        if (memmem(input->data, input->size, marks[i][0], strlen(marks[i][0])))
            return marks[i][1];
    return NULL;
}

static bool is_text(const struct input *input)
{
    for (size_t i = 0; i < input->size && i < TEXT_SAMPLE; i++)
        if (input->data[i] < ' ' && !isspace(input->data[i]))
            return false;
    return true;
}

static bool is_file_name(const char *line)
{
    const char *dot = strrchr(line, '.');
    if (!dot || dot == line || strpbrk(line, "\r\n") || !isalpha((unsigned char)dot[1]))
        return false;
    size_t length = 1;
    while (isalnum((unsigned char)dot[length]))
        length++;
    return !dot[length] && length >= 4 && length <= 5;
}

static bool refuse_text(const struct input *input, struct problem *problem)
{
    char start[LONGEST_NAME + 1] = "";
    memcpy(start, input->data, input->size < LONGEST_NAME ? input->size : LONGEST_NAME);
    const char *line = text_trim(start);
    size_t length;
    const char *root = format_root_element(input, &length);
    if (strncasecmp(line, "<!doctype html", 14) == 0 ||
        (root && length == 4 &&
         (!strncasecmp(root, "html", 4) || !strncasecmp(root, "head", 4) ||
          !strncasecmp(root, "body", 4))))
        return refuse(problem, "an HTML page",
                      "Send the picture itself and not the page that shows it, or a screenshot");
    if (root)
        return refuse(problem, "XML or HTML other than SVG", FORMATS);
    if (strncmp(line, "<?xml", 5) == 0)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "this XML file is truncated or damaged before its first element. Send "
                           "the whole SVG file");
    if (*line == '{' || *line == '[')
        return refuse(problem, "JSON", FORMATS ", or a layout, which is one JSON object");
    if (strncasecmp(line, "http://", 7) == 0 || strncasecmp(line, "https://", 8) == 0)
        return refuse(problem, "a web address as plain text", "Give it as the url= parameter");
    if (input->size <= LONGEST_NAME && is_file_name(line))
        return problem_set(problem, PROBLEM_UNSUPPORTED,
                           "this is the file name \"%s\" as plain text, not the file. With curl, "
                           "put @ before the name: --data-binary @%s",
                           line, line + (*line == '@'));
    return refuse(problem, "plain text", FORMATS ", or give words as the text= parameter");
}

bool refuse_input(const struct input *input, struct problem *problem)
{
    if (input->size == 0)
        return problem_set(problem, PROBLEM_MALFORMED, "the picture file is empty. " FORMATS);
    const char *office = office_document(input);
    if (office)
        return refuse(problem, office, EXPORT);
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (has_bytes(input, signatures[i].offset, signatures[i].bytes, signatures[i].size))
            return refuse(problem, signatures[i].what, signatures[i].cure);
    const uint8_t *data = input->data;
    if (input->size > 3 && data[0] == 'P' && data[1] >= '1' && data[1] <= '7' && isspace(data[2]))
        return refuse(problem, "a Netpbm (PBM, PGM or PPM) picture", CONVERT);
    if (is_text(input))
        return refuse_text(input, problem);
    return problem_set(problem, PROBLEM_UNSUPPORTED,
                       "this is not a picture in any known format. " FORMATS);
}
