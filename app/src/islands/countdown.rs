//! Running the times that are left in emergency windows.

use js_sys::Date;
use leptos::prelude::*;
use web_sys::Element;

use super::{pulse::now, regions};

/// Counts down in every `data-seconds-left` element of the page, those that come later too. Each
/// stands in a tile whose tone turns to a warning at `warn_below` seconds.
#[island]
pub fn Countdowns(warn_below: u32) -> impl IntoView {
    Effect::new(move |ran: Option<()>| {
        now();
        // Counting from before the page was asked for never promises a second too many.
        let loading = window().performance().filter(|_| ran.is_none()).map_or(0.0, |it| it.now());
        for timer in regions::all(document().query_selector_all("[data-seconds-left]")) {
            tick(&timer, Date::now() - loading, warn_below);
        }
    });
}

fn tick(timer: &Element, drawn: f64, warn_below: u32) -> Option<()> {
    let number = |name: &str| timer.get_attribute(name)?.parse::<i64>().ok();
    let ends = number("data-ends").or(Some(drawn as i64 + number("data-seconds-left")? * 1000))?;
    timer.set_attribute("data-ends", &ends.to_string()).ok()?;
    let left = u32::try_from((ends - Date::now() as i64) / 1000).unwrap_or(0);
    timer.set_text_content(Some(&in_words(left)));
    let tone = match left {
        0 => "plain",
        _ if left < warn_below => "warn",
        _ => "good",
    };
    timer.closest("dl > div").ok()??.set_class_name(tone);
    Some(())
}

/// Staff's pages are in English.
fn in_words(seconds: u32) -> String {
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, 0, 0) => "Closed".to_owned(),
        (0, 0, seconds) => format!("{seconds} s left"),
        (0, minutes, seconds) => format!("{minutes} min {seconds:02} s left"),
        (hours, minutes, seconds) => format!("{hours} h {minutes} min {seconds:02} s left"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn leading_units_that_are_nought_are_left_out() {
        assert_eq!(
            [0, 59, 60, 3600, 72 * 3600 - 1].map(super::in_words),
            [
                "Closed",
                "59 s left",
                "1 min 00 s left",
                "1 h 0 min 00 s left",
                "71 h 59 min 59 s left"
            ]
        );
    }
}
