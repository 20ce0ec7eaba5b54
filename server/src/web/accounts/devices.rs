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
            OTHERS => (Which::AllBut(&here), v.say("devices-ended-others")),
            key => (Which::One(key), v.say("devices-ended")),
        };
        devices::end(&v.hospital, &v.visitor(), which).await?;
        return v.done(message, LIST).await;
    }
    let mut devices = devices::list(&v.hospital, &v.visitor()).await?;
    devices.sort_by_key(|device| device.key != here);
    let end_others = Action::post(v.say("devices-end-others"), LIST, &[("end", OTHERS)]);
    let words = v.words();
    v.show(pages::security::Devices {
        end_others: (devices.len() > 1).then_some(end_others),
        devices: devices.iter().map(|device| row(&words, device, device.key == here)).collect(),
    })
    .await
}

fn name(words: &Words, described: &str) -> String {
    let (browser, system) = devices::parts_of(described);
    let browser = browser.unwrap_or(words.say("devices-browser"));
    system.map_or(browser.to_owned(), |system| fill!(words, "devices-name", browser, system))
}

fn row(words: &Words, device: &Device, is_here: bool) -> Row {
    let Device { key, proof, since, seen_at } = device;
    let name = &name(words, &proof.device);
    let method = match proof.method {
        Method::Password => "password",
        Method::PasswordAndCode => "code",
        Method::Provider => "provider",
        Method::Demo => "demo",
    };
    let address =
        proof.address.map(|address| fill!(words, "devices-address", address = address.to_string()));
    let row = Row::new(name)
        .note(fill!(words, "devices-since", when = words.moment(*since), method))
        .note(address.unwrap_or_default());
    if is_here {
        return row.icon(Icon::Device, Tone::Good).tag(words.say("devices-this"), Tone::Good);
    }
    row.icon(Icon::Device, Tone::Plain)
        .note(fill!(words, "devices-last-used", when = words.moment(*seen_at)))
        .actions([Action::post(words.say("frame-sign-out"), LIST, &[("end", key)]).about(name)])
}
