//! The tasks and pathways of a patient's teams, as the patient's side may know them.

use super::overview::Overview;
use crate::{
    access::{Hospital, Result},
    decision::Voice,
    domain::Case,
    tasks::{course::Course, view::TaskView},
};

impl Overview {
    /// Those that someone has been given, the most pressing first.
    pub fn tasks(&self, case: &Case) -> Vec<TaskView> {
        let known = case.tasks.iter().filter(|task| {
            task.assignee.is_some()
                && (self.voice == Voice::Patient || !task.is_closed_to_proxies())
        });
        let mut tasks: Vec<TaskView> =
            known.map(|task| TaskView::of(&self.scene, case, task)).collect();
        tasks.sort_by_key(|view| (view.stage, view.task.title.clone()));
        tasks
    }

    /// Newest first, without those that were stopped.
    pub async fn courses(&self, hospital: &Hospital, case: &Case) -> Result<Vec<Course>> {
        let mut courses = Course::of_case(&mut *hospital.db().read().await?, case.id).await?;
        courses.retain(|course| {
            course.stopped_at.is_none()
                && (self.voice == Voice::Patient || !course.is_closed_to_proxies())
        });
        Ok(courses)
    }
}
