//! Uploading lists of staff and shifts.

pub fn routes() -> Vec<crate::web::routes::Route> {
    Vec::new()
}
