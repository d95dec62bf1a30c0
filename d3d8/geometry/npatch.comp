#version 450
#extension GL_GOOGLE_include_directive : require

#include "npatch_formulas.h"
