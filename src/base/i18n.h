#pragma once

/* Follows the user's language and number format. Translations are taken from BIFURCA_LOCALEDIR,
 * else from beside the program, else from where it was built to be installed. */
void bf_i18n_init(void);
