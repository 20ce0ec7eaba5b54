//! Where someone is signed in.

use crate::{
    accounts::{
        devices::{self, Device, Which},
        proof::Method,
    },
    web::kit::prelude::*,
};

pub const LIST: &str = "/account/devices";
const OTHERS: &str = "others";

pub async fn devices(v: Visit) -> Reply {
    let here = v.session_key();
    if v.form.submitted() {
        let (which, message) = match v.form.text("end") {
            OTHERS => (Which::AllBut(&here), "You are signed out everywhere else."),
            key => (Which::One(key), "That device is signed out."),
        };
        devices::end(&v.hospital, &v.visitor(), which).await?;
        return v.done(message, LIST).await;
    }
    let mut devices = devices::list(&v.hospital, &v.visitor()).await?;
    devices.sort_by_key(|device| device.key != here);
    let end_others = Action::post("Sign out everywhere else", LIST, &[("end", OTHERS)]);
    let words = v.words();
    v.show(pages::security::Devices {
        end_others: (devices.len() > 1).then_some(end_others),
        devices: devices.iter().map(|device| row(&words, device, device.key == here)).collect(),
    })
    .await
}

fn row(words: &Words, device: &Device, is_here: bool) -> Row {
    let Device { key, proof, since, seen_at } = device;
    let name = if proof.device.is_empty() { "A browser" } else { &proof.device };
    let how = match proof.method {
        Method::Password => "with a password",
        Method::PasswordAndCode => "with a password and a code",
        Method::Provider => "with your work account",
        Method::Demo => "with the demo’s button",
    };
    let row = Row::new(name).note(format!("Signed in {}, {how}", words.moment(*since))).note(
        proof.address.map(|address| format!("Network address {address}")).unwrap_or_default(),
    );
    if is_here {
        return row.icon(Icon::Device, Tone::Good).tag("This device", Tone::Good);
    }
    row.icon(Icon::Device, Tone::Plain)
        .note(format!("Last used {}", words.moment(*seen_at)))
        .actions([Action::post("Sign out", LIST, &[("end", key)]).about(name)])
}
