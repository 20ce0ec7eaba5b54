//! Sealing the log.
