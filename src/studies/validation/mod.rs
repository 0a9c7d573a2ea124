//! Published tables against exact limits.
