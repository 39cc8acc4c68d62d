/* A PDF of A4 pages, filled from the top. Lengths are logical pixels, 96 to the inch. */
#pragma once

#include <cairo.h>
#include <glib.h>

#define BF_REPORT_WIDTH 666 /* between the margins */

typedef struct BfReport BfReport;

typedef enum { BF_REPORT_TITLE, BF_REPORT_HEADING, BF_REPORT_BODY } BfReportType;

/* The title is plain text, for the foot of each page. */
BfReport *bf_report_new(const char *title);
void bf_report_free(BfReport *report);

/* Markup, or NULL for nothing. */
void bf_report_add_text(BfReport *report, BfReportType type, const char *markup);
/* Takes the surface. */
void bf_report_add_picture(BfReport *report, cairo_surface_t *recording);
/* To write on. */
void bf_report_add_lines(BfReport *report, guint n_lines);
/* What was added since the last call stays on one page, if one can hold it. */
void bf_report_end_section(BfReport *report);
GBytes *bf_report_finish(BfReport *report, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfReport, bf_report_free)
