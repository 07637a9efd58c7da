#include "render/sources/sheet/archive.h"

#include "base/text.h"
#include "render/sources/xml.h"

#include <libxml/xmlreader.h>
#include <minizip/unzip.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_PART (64 << 20)
#define IN_ANY_CASE 2

struct archive {
    struct input input;
    size_t at;
    unzFile zip;
    size_t unpacked; /* of the part being read */
};

/* minizip reads through these. */
static void *memory_open(void *archive, const void *name, int mode)
{
    (void)name, (void)mode;
    return archive;
}

static uLong memory_read(void *opaque, void *stream, void *data, uLong size)
{
    struct archive *archive = stream;
    const size_t left = archive->input.size - archive->at, count = size < left ? size : left;
    (void)opaque;
    memcpy(data, archive->input.data + archive->at, count);
    archive->at += count;
    return count;
}

static ZPOS64_T memory_tell(void *opaque, void *stream)
{
    (void)opaque;
    return ((const struct archive *)stream)->at;
}

static long memory_seek(void *opaque, void *stream, ZPOS64_T offset, int origin)
{
    struct archive *archive = stream;
    const size_t from = origin == ZLIB_FILEFUNC_SEEK_END   ? archive->input.size
                        : origin == ZLIB_FILEFUNC_SEEK_CUR ? archive->at
                                                           : 0;
    (void)opaque;
    if (offset > archive->input.size - from)
        return -1;
    archive->at = from + (size_t)offset;
    return 0;
}

static int memory_succeed(void *opaque, void *stream)
{
    (void)opaque, (void)stream;
    return 0;
}

bool archive_is_in(const struct input *input)
{
    return input->size >= 4 && memcmp(input->data, "PK\3\4", 4) == 0;
}

static bool refuse_damaged(struct problem *problem)
{
    return problem_set(
        problem, PROBLEM_UNUSABLE,
        "the workbook is cut short, damaged or locked with a password; save it again");
}

struct archive *archive_open(const struct input *input, struct problem *problem)
{
    struct archive *archive = calloc(1, sizeof *archive);
    zlib_filefunc64_def memory = {.zopen64_file = memory_open,
                                  .zread_file = memory_read,
                                  .ztell64_file = memory_tell,
                                  .zseek64_file = memory_seek,
                                  .zclose_file = memory_succeed,
                                  .zerror_file = memory_succeed,
                                  .opaque = archive};
    if (!archive) {
        problem_no_memory(problem);
        return NULL;
    }
    archive->input = *input;
    archive->zip = unzOpen2_64("", &memory);
    if (archive->zip)
        return archive;
    free(archive);
    refuse_damaged(problem);
    return NULL;
}

void archive_close(struct archive *archive)
{
    if (archive)
        unzClose(archive->zip);
    free(archive);
}

bool archive_has(struct archive *archive, const char *part)
{
    return unzGoToFirstFile(archive->zip) == UNZ_OK &&
           unzLocateFile(archive->zip, part, IN_ANY_CASE) == UNZ_OK;
}

static int unpack(void *context, char *data, int size)
{
    struct archive *archive = context;
    const int count = unzReadCurrentFile(archive->zip, data, (unsigned)size);
    archive->unpacked += count > 0 ? (size_t)count : 0;
    return count < 0 || archive->unpacked > LARGEST_PART ? -1 : count;
}

/* No workbook declares entities, and expanding them has no bound. */
static bool visit_all(xmlTextReader *reader, const struct part_visitor *visitor)
{
    int status;
    while ((status = xmlTextReaderRead(reader)) == 1) {
        const int type = xmlTextReaderNodeType(reader);
        if (type == XML_READER_TYPE_DOCUMENT_TYPE)
            return false;
        if (type != XML_READER_TYPE_ELEMENT)
            continue;
        const xmlNode *element = xmlTextReaderCurrentNode(reader);
        if (visitor->whole && element_is(element, visitor->whole) &&
            !(element = xmlTextReaderExpand(reader)))
            return false;
        if (!visitor->visit(visitor->context, element))
            return true;
    }
    return status == 0;
}

bool archive_read(struct archive *archive, const char *part, const struct part_visitor *visitor,
                  struct problem *problem)
{
    if (!archive_has(archive, part) || unzOpenCurrentFile(archive->zip) != UNZ_OK)
        return refuse_damaged(problem);
    archive->unpacked = 0;
    xmlTextReader *reader =
        xmlReaderForIO(unpack, NULL, archive, NULL, NULL,
                       XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    const bool read = reader && visit_all(reader, visitor);
    xmlFreeTextReader(reader);
    const bool is_intact = unzCloseCurrentFile(archive->zip) == UNZ_OK;
    if (archive->unpacked > LARGEST_PART)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the sheet unpacks to more than %d MiB; copy what is to be shown to a "
                           "workbook of its own",
                           LARGEST_PART >> 20);
    return (read && is_intact) || refuse_damaged(problem);
}

bool element_is(const xmlNode *node, const char *name)
{
    return node && node->type == XML_ELEMENT_NODE && strcmp((const char *)node->name, name) == 0;
}

const char *element_attribute(const xmlNode *element, const char *name)
{
    const char *value = xml_attribute(element, name);
    return value ? value : "";
}

int64_t element_integer(const xmlNode *element, const char *name, int64_t fallback)
{
    text_to_integer(element_attribute(element, name), 0, INT32_MAX, &fallback);
    return fallback;
}

bool element_flag(const xmlNode *element, const char *name)
{
    bool flag = false;
    text_to_boolean(element_attribute(element, name), &flag);
    return flag;
}
