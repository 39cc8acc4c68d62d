/* A teacher's text, with *italics* and $formulas$ in a small part of TeX. */
#pragma once

/* Marks that have no partner, or a space on their inner side, stay text, as do \$ and \*. */
char *bf_prose_markup(const char *text);
