//! The access rules, through the feature functions.
