//! The form that builds a rule.

use std::net::IpAddr;

use ipnet::{IpNet, IpSubnets, Ipv4Subnets, Ipv6Subnets};

use super::draft_path;
use crate::{
    decision::Obligation,
    policy::{
        builder::{Effect, RuleForm},
        drafts::{self, Edit},
    },
    registry::organisations,
    web::kit::prelude::*,
};

const ORGANISATIONS_SUGGESTED: usize = 200;

/// An address, a range such as `10.0.0.0/8`, or the first and last address with a hyphen.
fn network(text: &str) -> Option<Vec<IpNet>> {
    let address =
        |text: &str| text.trim().parse().ok().map(|address: IpAddr| address.to_canonical());
    let Some((first, last)) = text.split_once('-') else {
        return text
            .trim()
            .parse()
            .ok()
            .or_else(|| address(text).map(IpNet::from))
            .map(|range| vec![range]);
    };
    let ranges: IpSubnets = match (address(first)?, address(last)?) {
        (IpAddr::V4(first), IpAddr::V4(last)) if first <= last => {
            Ipv4Subnets::new(first, last, 0).into()
        }
        (IpAddr::V6(first), IpAddr::V6(last)) if first <= last => {
            Ipv6Subnets::new(first, last, 0).into()
        }
        _ => return None,
    };
    Some(ranges.collect())
}

fn read(form: &mut Form) -> Option<RuleForm> {
    let effect = form.required("effect", "Choose what the rule does");
    let typed = form.text("networks").split(',').filter(|text| !text.trim().is_empty());
    let networks: Option<Vec<Vec<IpNet>>> = typed.map(network).collect();
    if networks.as_ref().is_none_or(|networks| networks.is_empty() && form.has("outside")) {
        form.fail("networks", "Enter networks such as 10.0.0.0/8, with commas between them");
    }
    let mut hours = None;
    if form.has("from") || form.has("to") {
        hours = form
            .required("from", "Enter when the hours begin")
            .zip(form.required("to", "Enter when the hours end"));
    }
    let rule = RuleForm {
        effect: effect?,
        operations: form.all("operations"),
        roles: form.all("roles"),
        department: form.text("department").to_owned(),
        organisation: form.text("organisation").to_owned(),
        team_roles: form.all("team_roles"),
        kinds: form.all("kinds"),
        networks: networks?.concat(),
        outside: form.has("outside"),
        hours,
        emergency: form.get("emergency"),
        obligations: form.all("obligations"),
    };
    form.is_sound().then_some(rule)
}

pub async fn add(mut v: Visit, Path(id): Path<DraftId>) -> Reply {
    if v.form.submitted()
        && let Some(rule) = read(&mut v.form)
        && v.form
            .attempt(drafts::edit(&v.hospital, &v.staff(), id, Edit::Add(&rule)).await)?
            .is_some()
    {
        return v.done(format!("Added to the draft: {}", rule.sentence()), &draft_path(id)).await;
    }
    let draft = drafts::desk(&v.hospital, &v.staff()).await?.draft(id)?.name.clone();
    let organisations =
        organisations::find(&v.hospital, &v.staff(), "", ORGANISATIONS_SUGGESTED).await?;
    let page = pages::office::policy::Rule {
        draft,
        cancel: draft_path(id),
        effects: vec![
            Choice::new(Effect::Forbid, "Forbid")
                .hint("Whatever other ground they have, in an emergency too unless you exempt it."),
            Choice::new(Effect::Permit, "Permit")
                .hint("For every patient, unless the patient has a rule against it."),
            Choice::new(Effect::Oblige, "Only add checks").hint("It opens and closes nothing."),
        ],
        operations: operation_choices(),
        roles: role_choices(&v.settings),
        team_roles: TeamRole::ALL
            .iter()
            .map(|&role| Choice::new(role, team_role(role).0))
            .collect(),
        organisations: organisations.into_iter().map(|organisation| organisation.name).collect(),
        kinds: kind_choices(Kind::ALL),
        obligations: vec![
            Choice::new(Obligation::TellSupervisor, "Tell their supervisor"),
            Choice::new(Obligation::RequirePurpose, "Ask them for a reason"),
        ],
    };
    v.show(page).await
}

#[cfg(test)]
mod tests {
    use super::network;

    #[test]
    fn a_span_of_addresses_is_covered_exactly() {
        let ranges = |text| {
            network(text)
                .map(|ranges| ranges.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
        };
        assert_eq!(
            ranges("91.91.1.1 - 91.91.1.5").unwrap(),
            "91.91.1.1/32 91.91.1.2/31 91.91.1.4/31"
        );
        assert_eq!(ranges("::ffff:10.1.2.3").unwrap(), "10.1.2.3/32");
        assert_eq!(
            [ranges("10.0.0.9-10.0.0.1"), ranges("10.0.0.1-::1"), ranges("ward")],
            [None, None, None]
        );
    }
}
