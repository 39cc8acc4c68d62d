/* What the commands that read a table share. */
#pragma once

#include "cli/command.h"
#include "observations/reader.h"

#include <glib/gi18n-lib.h>

extern BfTableChoices bf_table_choices;

#define BF_TABLE_OPTION(name, choice, summary, words)                                      \
    {                                                                                      \
        name, 0, 0, G_OPTION_ARG_STRING, &bf_table_choices.answers[choice], summary, words \
    }

/* clang-format off */
#define BF_TABLE_OPTIONS \
    BF_TABLE_OPTION("time", BF_CHOICE_TIME, N_("The column of times; “none” counts the rows"), \
                    N_("COLUMN")), \
    BF_TABLE_OPTION("header", BF_CHOICE_HEADER, N_("The line that names the columns"), "N|none"), \
    BF_TABLE_OPTION("separator", BF_CHOICE_SEPARATOR, N_("What separates the columns"), \
                    "comma|semicolon|tab|bar|space|none"), \
    BF_TABLE_OPTION("decimal", BF_CHOICE_DECIMAL, N_("The decimal mark, where 1.234 leaves it open"), \
                    "point|comma"), \
    BF_TABLE_OPTION("dates", BF_CHOICE_DATES, N_("How to read 01/02/2024"), \
                    "day-first|month-first"), \
    BF_TABLE_OPTION("unreadable", BF_CHOICE_UNREADABLE, \
                    N_("Take text among numbers as missing values"), "missing")
/* clang-format on */

/* A file, or "data:NAME". Its notes go to standard error; those on layout only if asked. */
BfDataset *bf_open_table(const BfInvocation *invocation, gboolean tell_layout, GError **error);
