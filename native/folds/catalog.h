// Written by `npm run generate`, from the files in this folder.
#pragma once

#include "folds/comoments.h"
#include "folds/count.h"
#include "folds/ends.h"
#include "folds/extremes.h"
#include "folds/kurtosis.h"
#include "folds/moments.h"
#include "folds/product.h"
#include "folds/skew.h"
#include "folds/sum.h"

// clang-format off
namespace ndfold::folds {
using All = Joined<
    comoments::Folds,
    count::Folds,
    ends::Folds,
    extremes::Folds,
    kurtosis::Folds,
    moments::Folds,
    product::Folds,
    skew::Folds,
    sum::Folds>;
}  // namespace ndfold::folds
