//! The bar that guides a visitor through the demo.

use carecircle_app::models::{Action, TourStep};

use super::{Failure, Visit};
use crate::demo::tour::STEPS;

/// The session's key for a place in [`STEPS`].
pub const TOUR: &str = "tour";

/// Counts from 0. Past the last step, it ends the tour.
pub fn go_to_step(label: impl Into<String>, place: usize) -> Action {
    Action::post(label, "/demo", &[("step", &place.to_string())])
}

impl Visit {
    pub(super) async fn tour_step(&self) -> Result<Option<TourStep>, Failure> {
        if self.config.demo.is_none() || self.path == "/demo" {
            return Ok(None);
        }
        let place: Option<usize> = self.recall(TOUR).await?;
        let Some((place, step)) = place.and_then(|place| Some((place, STEPS.get(place)?))) else {
            return Ok(None);
        };
        let actions = match STEPS.get(place + 1) {
            Some(next) => vec![
                go_to_step(format!("Next: {}", next.title), place + 1).primary(),
                go_to_step("Leave the tour", STEPS.len()),
            ],
            None => vec![go_to_step("Finish the tour", STEPS.len()).primary()],
        };
        let heading = format!("Step {} of {}.", place + 1, STEPS.len());
        Ok(Some(TourStep { heading, text: step.text, actions }))
    }
}
