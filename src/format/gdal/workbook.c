/* A sheet of an Excel or OpenDocument workbook, as CSV. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"
#include "format/gdal/sheet_cell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char STYLES[] = "xl/styles.xml";

/* Excel's ids of the number formats for a plain cell, and for a date with its time. */
enum { GENERAL_FORMAT = 0, DATE_TIME_FORMAT = 22 };

enum { LONGEST_PART = 1 << 30 };

typedef struct {
    const tw_gdal *gdal;
    const char *path;
    char folder[64], copy[96];
    tw_workbook_kind kind;
    GDALDatasetH dataset;
} workbook;

/* ECMA-376, part 1, 18.8.30, lists the formats that are built in. */
static bool is_time_format(const tw_gdal *gdal, const CPLXMLNode *formats, const char *id)
{
    for (const CPLXMLNode *each = formats ? formats->psChild : NULL; each; each = each->psNext)
        if (each->eType == CXT_Element &&
            strcmp(gdal->CPLGetXMLValue(each, "numFmtId", ""), id) == 0)
            return tw_format_shows_time(gdal->CPLGetXMLValue(each, "formatCode", ""));
    const long number = strtol(id, NULL, 10);
    return (number >= 14 && number <= 22) || (number >= 27 && number <= 36) ||
           (number >= 45 && number <= 47) || (number >= 50 && number <= 58);
}

/* GDAL returns only the part of a time that it thinks the cell's format shows: no hour for
 * "d/m/yyyy h:mm", and 6:00 for 30 hours. So every time format is replaced by the one that GDAL
 * reads in full. */
static bool write_styles(const tw_gdal *gdal, const char *xml, VSILFILE *out)
{
    CPLXMLNode *root = gdal->CPLParseXMLString(xml);
    if (!root)
        return false;
    gdal->CPLStripXMLNamespace(root, NULL, TRUE);
    const CPLXMLNode *formats = gdal->CPLGetXMLNode(root, "=styleSheet.numFmts"),
                     *styles = gdal->CPLGetXMLNode(root, "=styleSheet.cellXfs");
    bool is_written = gdal->VSIFPrintfL(out, "<styleSheet><cellXfs>") > 0;
    for (const CPLXMLNode *each = styles ? styles->psChild : NULL; each; each = each->psNext)
        if (each->eType == CXT_Element)
            is_written &=
                gdal->VSIFPrintfL(
                    out, "<xf numFmtId=\"%d\"/>",
                    is_time_format(gdal, formats, gdal->CPLGetXMLValue(each, "numFmtId", "0"))
                        ? DATE_TIME_FORMAT
                        : GENERAL_FORMAT) > 0;
    gdal->CPLDestroyXMLNode(root);
    return is_written && gdal->VSIFPrintfL(out, "</cellXfs></styleSheet>") > 0;
}

/* Retypes dates that are stored as text to strings. GDAL would take their year for a count of
 * days. */
static bool write_sheet(const tw_gdal *gdal, const char *xml, VSILFILE *out)
{
    static const char dated[] = " t=\"d\"";
    for (const char *mark = NULL; (mark = strstr(xml, dated)); xml = mark + strlen(dated))
        if (gdal->VSIFWriteL(xml, 1, (size_t)(mark - xml), out) != (size_t)(mark - xml) ||
            gdal->VSIFPrintfL(out, " t=\"inlineStr\"") <= 0)
            return false;
    return gdal->VSIFWriteL(xml, 1, strlen(xml), out) == strlen(xml);
}

static bool copy_part(workbook *book, const char *part)
{
    const tw_gdal *gdal = book->gdal;
    char from[8192] = "", to[8192] = "";
    tw_append(from, sizeof from, "/vsizip/{%s}/%s", book->path, part);
    tw_append(to, sizeof to, "/vsizip/{%s}/%s", book->copy, part);
    GByte *bytes = NULL;
    vsi_l_offset size = 0;
    VSILFILE *out = gdal->VSIIngestFile(NULL, from, &bytes, &size, LONGEST_PART)
                        ? gdal->VSIFOpenL(to, "wb")
                        : NULL;
    const char *xml = (const char *)bytes;
    if (out && strcmp(part, "xl/workbook.xml") == 0 &&
        (strstr(xml, "date1904=\"1") || strstr(xml, "date1904=\"t")))
        book->kind = TW_EXCEL_1904;
    const bool is_written = out && (strcmp(part, STYLES) == 0 ? write_styles(gdal, xml, out)
                                    : strstr(part, "worksheets/")
                                        ? write_sheet(gdal, xml, out)
                                        : gdal->VSIFWriteL(bytes, 1, (size_t)size, out) == size);
    gdal->VSIFree(bytes);
    return out && gdal->VSIFCloseL(out) == 0 && is_written;
}

static bool copy_restyled(workbook *book)
{
    const tw_gdal *gdal = book->gdal;
    char root[8192] = "";
    tw_append(root, sizeof root, "/vsizip/{%s}", book->path);
    char **parts = gdal->VSIReadDirRecursive(root);
    bool is_copied = parts != NULL;
    for (char **part = parts; is_copied && *part; part++) {
        const char *ending = strrchr(*part, '.');
        is_copied = !ending || !tw_is_among(ending, ".xml .rels") || copy_part(book, *part);
    }
    gdal->CSLDestroy(parts);
    return is_copied;
}

/* Row N of the sheet becomes line N of the text. Write errors are checked once, at the end. */
static thalweg_status print_sheet(const workbook *book, OGRLayerH sheet, char **text,
                                  thalweg_error *error)
{
    const tw_gdal *gdal = book->gdal;
    size_t size = 0;
    FILE *csv = open_memstream(text, &size);
    if (!csv)
        return TW_OUT_OF_MEMORY(error);
    const int columns = gdal->OGR_FD_GetFieldCount(gdal->OGR_L_GetLayerDefn(sheet));
    gdal->OGR_L_ResetReading(sheet);
    GIntBig line = 1;
    for (OGRFeatureH row = NULL; (row = gdal->OGR_L_GetNextFeature(sheet));) {
        for (; line < gdal->OGR_F_GetFID(row); line++)
            (void)fputc('\n', csv);
        for (int column = 0; column < columns; column++) {
            (void)fputs(column > 0 ? "," : "", csv);
            tw_sheet_cell_print(book->kind, gdal->OGR_F_GetFieldAsString(row, column), csv);
        }
        gdal->OGR_F_Destroy(row);
    }
    const bool has_fault = ferror(csv) != 0;
    return fclose(csv) != 0 || has_fault ? TW_OUT_OF_MEMORY(error) : THALWEG_OK;
}

/* Whether some row has two numbers or dates. A sheet of notes has no such row. */
static bool has_values(const tw_gdal *gdal, OGRLayerH sheet)
{
    const int columns = gdal->OGR_FD_GetFieldCount(gdal->OGR_L_GetLayerDefn(sheet));
    int values = 0;
    for (OGRFeatureH row = NULL; values < 2 && (row = gdal->OGR_L_GetNextFeature(sheet));) {
        values = 0;
        for (int column = 0; column < columns; column++) {
            const char *cell = gdal->OGR_F_GetFieldAsString(row, column);
            values += strspn(cell + strspn(cell, "-PT"), TW_DIGITS) > 0;
        }
        gdal->OGR_F_Destroy(row);
    }
    return values >= 2;
}

static thalweg_status read_sheet(workbook *book, const char *wanted, char **text, bool *is_wanted,
                                 thalweg_error *error)
{
    static const char *const formats[] = {"XLSX", "ODS", NULL};
    const tw_gdal *gdal = book->gdal;
    if (book->kind == TW_OPEN_DOCUMENT || copy_restyled(book))
        book->dataset =
            gdal->GDALOpenEx(book->kind == TW_OPEN_DOCUMENT ? book->path : book->copy,
                             GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, formats, NULL, NULL);
    const int sheets = book->dataset ? gdal->GDALDatasetGetLayerCount(book->dataset) : 0;
    OGRLayerH chosen = sheets > 0 ? gdal->GDALDatasetGetLayer(book->dataset, 0) : NULL;
    tw_list names = {""};
    int count = 0;
    for (int k = 0; k < sheets && !*is_wanted; k++) {
        OGRLayerH sheet = gdal->GDALDatasetGetLayer(book->dataset, k);
        *is_wanted = wanted && strcasecmp(wanted, gdal->OGR_L_GetName(sheet)) == 0;
        if (*is_wanted || has_values(gdal, sheet)) {
            chosen = sheet;
            count++;
            tw_list_add(&names, gdal->OGR_L_GetName(sheet));
        }
    }
    if (count > 1 && !*is_wanted)
        return TW_REFUSE(
            error,
            "%s: %d of its sheets have values (%s); choose with %s:SHEET, or '%s:SHEET!COLUMN'",
            book->path, count, names.text, book->path, book->path);
    if (chosen)
        TW_TRY(print_sheet(book, chosen, text, error));
    if (!chosen || tw_gdal_has_failed(gdal))
        return TW_REFUSE(error,
                         "%s: cannot be read as a workbook (%s); if it is damaged or has a "
                         "password, save the sheet as CSV",
                         book->path, tw_gdal_reason(gdal));
    return THALWEG_OK;
}

thalweg_status tw_gdal_read_sheet(const tw_gis *gis, const char *path, const char *wanted,
                                  char **text, bool *is_wanted, thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    workbook book = {.gdal = gdal,
                     .path = path,
                     .kind = tw_is_among(strrchr(path, '.'), ".ods") ? TW_OPEN_DOCUMENT
                                                                     : TW_EXCEL_1900};
    tw_gdal_name_folder(book.folder, &book);
    tw_append(book.copy, sizeof book.copy, "%s/book.xlsx", book.folder);
    *is_wanted = false;
    const thalweg_status status = read_sheet(&book, wanted, text, is_wanted, error);
    if (book.dataset)
        gdal->GDALClose(book.dataset);
    (void)gdal->VSIRmdirRecursive(book.folder); /* a failure only leaks memory */
    return tw_gdal_leave(gdal, status);
}
