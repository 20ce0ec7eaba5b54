//! The pathway commands.
