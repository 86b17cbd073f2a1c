import "dmethod/highs-worker";
