//! Tables of intervals as papers print them.
