//! The main menu, for the capacity in which the visitor is acting.

use carecircle_app::models::{Icon, NavItem};

use super::{Failure, Visit};
use crate::{accounts::account::Account, domain::Role, inbox, notify::Inbox};

/// A label, an icon, and the paths that belong to it. It leads to the first.
type Item = (&'static str, Icon, &'static [&'static str]);

const NOTICES: Item = ("Notices", Icon::Bell, &["/notices"]);

/// These labels are messages.
const PATIENTS_SIDE: [Item; 6] = [
    ("menu-home", Icon::Home, &["", "/requests", "/approvals"]),
    ("menu-team", Icon::People, &["/team", "/cases", "/grid", "/people", "/proxies"]),
    ("menu-record", Icon::File, &["/record"]),
    ("menu-history", Icon::Eye, &["/history", "/emergencies"]),
    ("menu-choices", Icon::Sliders, &["/choices", "/rules", "/check", "/receipts"]),
    ("menu-notices", NOTICES.1, NOTICES.2),
];

fn staff_items(account: &Account) -> Vec<Item> {
    // They treat nobody. Any case or task of theirs is under Today.
    let desk = [Role::Administrator, Role::FrontDesk, Role::Billing, Role::Dispatcher];
    let only_at_a_desk =
        account.staff.iter().flat_map(|staff| staff.roles.iter()).all(|role| desk.contains(role));
    let items: [(bool, Item); _] = [
        (true, ("Today", Icon::Home, &["/today", "/cases", "/tasks", "/runs"])),
        (account.in_acute_team, ("Emergencies", Icon::Pulse, &["/emergencies"])),
        (!only_at_a_desk, ("My patients", Icon::Person, &["/patients", "/entries"])),
        (account.finds_patients, ("Register", Icon::Search, &["/register"])),
        (account.administers, ("Staff", Icon::People, &["/admin/staff"])),
        (
            account.administers,
            ("Acute care", Icon::Clock, &["/admin/acute", "/admin/shifts", "/admin/emergencies"]),
        ),
        (
            account.administers,
            ("Review", Icon::Flag, &["/admin/review", "/admin/flags", "/admin/approvals"]),
        ),
        (
            account.administers,
            ("Policy", Icon::Shield, &["/admin/policy", "/admin/why", "/admin/pathways"]),
        ),
        (account.administers, ("Audit log", Icon::List, &["/admin/audit"])),
        (account.administers, ("Settings", Icon::Sliders, &["/admin/settings", "/admin/roles"])),
        (true, NOTICES),
    ];
    items.into_iter().filter_map(|(shown, item)| shown.then_some(item)).collect()
}

impl Visit {
    /// That of the capacity in which they are acting.
    pub(super) fn inbox(&self) -> Option<Inbox> {
        let account = self.account.as_deref().filter(|_| !self.must_set_up_app())?;
        let only_record = account.charges.first().filter(|charge| {
            account.staff.is_none() && account.charges.len() == 1 && charge.proxy.is_none()
        });
        let for_patient =
            self.charge().or(only_record).map(|charge| Inbox::Patient(charge.patient));
        for_patient.or(account.staff.as_ref().map(|_| Inbox::Staff))
    }

    pub(super) async fn menu(&self) -> Result<Vec<NavItem>, Failure> {
        let Some((account, inbox)) = self.account.as_deref().zip(self.inbox()) else {
            return Ok(Vec::new());
        };
        let (base, items) = match inbox {
            Inbox::Patient(patient) => (
                format!("/my/{patient}"),
                PATIENTS_SIDE.map(|(id, icon, paths)| (self.say(id), icon, paths)).into(),
            ),
            Inbox::Staff => (String::new(), staff_items(account)),
        };
        let unread = inbox::unread(&self.hospital, account.login.id, inbox).await?;
        let here = self.path.strip_prefix(&base);
        let within = |path: &&str| {
            here.is_some_and(
                |here| if path.is_empty() { here.is_empty() } else { here.starts_with(path) },
            )
        };
        let item = |(label, icon, paths): Item| NavItem {
            label,
            href: format!("{base}{}", paths[0]),
            icon,
            current: paths.iter().any(within),
            count: if paths == NOTICES.2 { unread } else { 0 },
        };
        Ok(items.into_iter().map(item).collect())
    }
}
