//! Pages for tasks, for the pathways that cases follow, and for the templates of those.

pub mod lists;
mod picture;
mod planning;
mod runs;
mod templates;
mod work;

pub use self::runs::progress_line;
use super::routes::{Route, button, form, page};

pub fn routes() -> Vec<Route> {
    vec![
        page("/tasks", lists::mine),
        form("/cases/{case}/tasks/new", work::add),
        page("/tasks/{task}", work::task),
        button("/tasks/{task}/start", work::start),
        button("/tasks/{task}/finish", work::finish),
        form("/tasks/{task}/hand-over", work::hand_over),
        form("/tasks/{task}/assign", planning::assign),
        form("/tasks/{task}/change", work::change),
        form("/tasks/{task}/withdraw", work::withdraw),
        form("/cases/{case}/pathways/new", runs::start),
        page("/runs/{run}", runs::run),
        button("/runs/{run}/answer", runs::answer),
        form("/runs/{run}/plan", planning::plan),
        form("/runs/{run}/stop", runs::stop),
        form("/admin/pathways", templates::all),
        form("/admin/pathways/{pathway}/{version}", templates::one),
        form("/admin/pathways/{pathway}/{version}/edit", templates::edit),
        form("/admin/pathways/{pathway}/{version}/retire", templates::retire),
        page("/admin/pathways/{pathway}/{version}/coverage", templates::coverage),
    ]
}
