/* Claims about a step's data, its fit and its forecasts. */
#pragma once

#include "scene/scene.h"

/* NaN for any other claim. */
double answer_data_claim(const BfScene *scene, char **words);
/* FALSE if the claim is not one of these that is simply true or false. */
gboolean confirm_data_claim(const BfScene *scene, char **words);
