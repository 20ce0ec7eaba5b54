//! The settings of emergency care: time-outs, extra time and the longest extension.

use crate::{registry::settings, web::kit::prelude::*};

pub async fn limits(mut v: Visit) -> Reply {
    let mut current = settings::view(&v.hospital, &v.staff()).await?;
    if v.form.submitted() {
        for (field, value) in current.emergency.fields() {
            *value = v.form.required(field, "Enter a whole number of minutes").unwrap_or(*value);
        }
        if v.form.is_sound()
            && v.form
                .attempt(
                    settings::edit(&v.hospital, &v.staff(), |settings| {
                        settings.emergency = current.emergency
                    })
                    .await,
                )?
                .is_some()
        {
            return v.done("The limits are saved.", &v.path).await;
        }
    }
    v.form.start_with(current.emergency.fields().map(|(field, value)| (field, value.to_string())));
    let page = pages::emergency::Limits {
        longest_time_out: EmergencySettings::LONGEST_TIME_OUT,
        longest_extra: EmergencySettings::LONGEST_EXTRA,
    };
    v.show(page).await
}
