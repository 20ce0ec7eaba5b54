//! What an administrator can do for someone whose phone or password is in the wrong hands.

use crate::{
    accounts::{devices, two_step},
    web::kit::prelude::*,
};

pub async fn end(v: Visit, Path(person): Path<PersonId>) -> Reply {
    devices::end_all_of(&v.hospital, &v.staff(), person).await?;
    v.done("They are signed out everywhere.", v.form.local_path("back")).await
}

pub async fn reset(v: Visit, Path(person): Path<PersonId>) -> Reply {
    let back = v.form.local_path("back");
    if v.form.submitted() {
        two_step::reset(&v.hospital, &v.staff(), person).await?;
        return v
            .done("Their two-step sign-in is reset, and they are signed out everywhere.", back)
            .await;
    }
    let login = two_step::may_reset(&v.hospital, &v.staff(), person).await?;
    v.show(pages::security::Reset { name: login.name, cancel: back.to_owned() }).await
}
