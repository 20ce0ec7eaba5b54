//! The hospital's settings.

use jiff::tz::{self, TimeZone};

use crate::{registry::settings, web::kit::prelude::*};

const TYPE_A_NUMBER: &str = "Enter a whole number";

fn read(form: &mut Form, current: Settings) -> Option<Settings> {
    let time_zone =
        TimeZone::get(form.text("time_zone").trim()).ok().filter(|zone| zone.iana_name().is_some());
    if time_zone.is_none() {
        form.fail("time_zone", "Enter a time zone such as Europe/London");
    }
    let consent_mode = form.required("consent_mode", "Choose what a new patient starts with");
    let age_of_consent = form.required("age_of_consent", TYPE_A_NUMBER);
    let max_members = form.required("max_members", TYPE_A_NUMBER);
    let max_main_members = form.required("max_main_members", TYPE_A_NUMBER);
    Some(Settings {
        hospital_name: form.text("hospital_name").to_owned(),
        time_zone: time_zone?,
        consent_mode: consent_mode?,
        age_of_consent: age_of_consent?,
        max_members: max_members?,
        max_main_members: max_main_members?,
        ..current
    })
}

pub async fn settings(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(new) = read(&mut v.form, v.settings.clone())
        && v.form.attempt(settings::change(&v.hospital, &v.staff(), &new).await)?.is_some()
    {
        return v.done("The settings are saved.", &v.path).await;
    }
    let now = settings::view(&v.hospital, &v.staff()).await?;
    v.form.start_with([
        ("hospital_name", now.hospital_name),
        ("time_zone", v.words().zone_name()),
        ("consent_mode", now.consent_mode.to_string()),
        ("age_of_consent", now.age_of_consent.to_string()),
        ("max_members", now.max_members.to_string()),
        ("max_main_members", now.max_main_members.to_string()),
    ]);
    let zones = tz::db().available().map(|zone| zone.to_string()).collect();
    v.show(pages::office::Settings { zones, modes: mode_choices() }).await
}
