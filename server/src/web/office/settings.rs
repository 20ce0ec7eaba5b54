//! The hospital's settings.

use jiff::tz::{self, TimeZone};

use crate::{registry::settings, web::kit::prelude::*};

const TYPE_A_NUMBER: &str = "Enter a whole number";

/// The change that the form asks for.
fn read(form: &mut Form) -> Option<impl FnOnce(&mut Settings) + use<>> {
    let time_zone =
        TimeZone::get(form.text("time_zone").trim()).ok().filter(|zone| zone.iana_name().is_some());
    if time_zone.is_none() {
        form.fail("time_zone", "Enter a time zone such as Europe/London");
    }
    let consent_mode = form.required("consent_mode", "Choose what a new patient starts with");
    let age_of_consent = form.required("age_of_consent", TYPE_A_NUMBER);
    let task_hours = form.required("task_hours", TYPE_A_NUMBER);
    let max_members = form.required("max_members", TYPE_A_NUMBER);
    let max_main_members = form.required("max_main_members", TYPE_A_NUMBER);
    let (name, time_zone, consent_mode) =
        (form.text("hospital_name").to_owned(), time_zone?, consent_mode?);
    let numbers = (age_of_consent?, max_members?, max_main_members?, task_hours?);
    Some(move |settings: &mut Settings| {
        (settings.hospital_name, settings.time_zone, settings.consent_mode) =
            (name, time_zone, consent_mode);
        (
            settings.age_of_consent,
            settings.max_members,
            settings.max_main_members,
            settings.task_hours,
        ) = numbers;
    })
}

pub async fn settings(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(new) = read(&mut v.form)
        && v.form.attempt(settings::edit(&v.hospital, &v.staff(), new).await)?.is_some()
    {
        return v.done("The settings are saved.", &v.path).await;
    }
    let now = settings::view(&v.hospital, &v.staff()).await?;
    v.form.start_with([
        ("hospital_name", now.hospital_name),
        ("time_zone", v.words().zone_name()),
        ("consent_mode", now.consent_mode.to_string()),
        ("age_of_consent", now.age_of_consent.to_string()),
        ("task_hours", now.task_hours.to_string()),
        ("max_members", now.max_members.to_string()),
        ("max_main_members", now.max_main_members.to_string()),
    ]);
    let zones = tz::db().available().map(|zone| zone.to_string()).collect();
    let elsewhere = [
        ("Roles", "/admin/roles", Icon::People, "Add roles, keep them apart, and limit them."),
        (
            "Emergency time limits",
            "/admin/acute/settings",
            Icon::Clock,
            "Time-outs, and extra time for notes.",
        ),
        (
            "Risk and trust",
            "/admin/settings/risk",
            Icon::Shield,
            "When a reason or an approval is needed.",
        ),
    ];
    let elsewhere = elsewhere
        .map(|(title, href, icon, note)| {
            Row::new(title).href(href).icon(icon, Tone::Info).note(note)
        })
        .into();
    v.show(pages::office::Settings { elsewhere, zones, modes: mode_choices() }).await
}

pub async fn risk(mut v: Visit) -> Reply {
    if v.form.submitted() {
        let mut new = v.settings.risk;
        for (field, value) in new.fractions() {
            *value =
                v.form.required(field, "Enter a number from 0 to 1, such as 0.5").unwrap_or(*value);
        }
        for (field, value) in [
            ("approval_hours", &mut new.approval_hours),
            ("refusals_to_review", &mut new.refusals_to_review),
        ] {
            *value = v.form.required(field, TYPE_A_NUMBER).unwrap_or(*value);
        }
        if v.form.is_sound()
            && v.form
                .attempt(
                    settings::edit(&v.hospital, &v.staff(), |settings| settings.risk = new).await,
                )?
                .is_some()
        {
            return v.done("The settings are saved.", &v.path).await;
        }
    }
    let mut now = settings::view(&v.hospital, &v.staff()).await?.risk;
    let whole =
        [("approval_hours", now.approval_hours), ("refusals_to_review", now.refusals_to_review)];
    let fractions = now.fractions().map(|(field, value)| (field, value.to_string()));
    v.form.start_with(
        fractions.into_iter().chain(whole.map(|(field, value)| (field, value.to_string()))),
    );
    v.show(pages::office::RiskSettings {
        examples: super::trust::consequences(now.base_trust, &now),
    })
    .await
}
