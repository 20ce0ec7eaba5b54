//! The portal, through its router.

mod browser;
mod clinic;
mod protection;
mod sessions;
mod walk;
mod who;
