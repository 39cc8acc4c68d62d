#pragma once

/* Follows the user's language and number format. BIFURCA_LOCALEDIR overrides where the
 * translations are, for running from the build folder. */
void bf_i18n_init(void);
