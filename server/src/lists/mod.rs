//! Lists of staff and shifts.
