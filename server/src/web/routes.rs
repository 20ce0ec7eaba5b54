//! Every route. The router is built from this table alone, and a test walks it.

use axum::{
    handler::Handler,
    routing::{MethodFilter, MethodRouter, on},
};

use super::{
    Portal, accounts, assets, demo, emergency, kit, live, notices, office, patient, reports, staff,
};
use crate::accounts::proof::Sensitivity;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// No session and no page: probes and static files.
    Machines,
    Anyone,
    /// The feature behind the route then decides whose data they may have.
    SignedIn,
}

pub struct Route {
    pub path: &'static str,
    pub get: bool,
    pub post: bool,
    pub audience: Audience,
    pub sensitivity: Sensitivity,
    pub(super) unattended: bool,
    pub(super) handler: MethodRouter<Portal>,
}

impl Route {
    fn new<T: 'static>(
        path: &'static str,
        get: bool,
        post: bool,
        handler: impl Handler<T, Portal>,
    ) -> Self {
        let methods = match (get, post) {
            (true, true) => MethodFilter::GET.or(MethodFilter::POST),
            (true, false) => MethodFilter::GET,
            (false, _) => MethodFilter::POST,
        };
        Self {
            path,
            get,
            post,
            audience: Audience::SignedIn,
            sensitivity: Sensitivity::Ordinary,
            unattended: false,
            handler: on(methods, handler),
        }
    }

    /// Sending it needs the password to have been given lately.
    pub(super) fn sensitive(self) -> Self {
        Self { sensitivity: Sensitivity::Sensitive, ..self }
    }

    /// Even opening it needs every factor to have been given again.
    pub(super) fn guarding_credentials(self) -> Self {
        Self { sensitivity: Sensitivity::Credentials, ..self }
    }

    /// Pages ask for it by themselves, so it keeps no session alive.
    pub(super) fn unattended(self) -> Self {
        Self { unattended: true, ..self }
    }

    pub(super) fn open_to(self, audience: Audience) -> Self {
        Self { audience, ..self }
    }
}

pub(super) fn page<T: 'static>(path: &'static str, handler: impl Handler<T, Portal>) -> Route {
    Route::new(path, true, false, handler)
}

/// A page that posts to itself, so that a failed form can be shown again as it was typed.
pub(super) fn form<T: 'static>(path: &'static str, handler: impl Handler<T, Portal>) -> Route {
    Route::new(path, true, true, handler)
}

pub(super) fn button<T: 'static>(path: &'static str, handler: impl Handler<T, Portal>) -> Route {
    Route::new(path, false, true, handler)
}

pub fn table(with_demo: bool) -> Vec<Route> {
    let machines = [
        page("/healthz", assets::health),
        page("/readyz", assets::ready),
        page("/style.css", assets::stylesheet),
        page("/favicon.svg", assets::favicon),
        page(kit::islands::FILES, kit::islands::file),
    ];
    let demo = [form("/demo", demo::welcome), page("/demo/mailbox", demo::mailbox)];
    let machines = machines.into_iter().map(|route| route.open_to(Audience::Machines));
    machines
        .chain(demo.into_iter().filter(|_| with_demo).map(|route| route.open_to(Audience::Anyone)))
        .chain(accounts::routes())
        .chain([button("/carry", kit::carry)])
        .chain(live::routes())
        .chain(patients_side())
        .chain(patient::exchange::routes())
        .chain(clinical())
        .chain(emergency_care())
        .chain(office())
        .chain(governance())
        .chain(office::log::routes())
        .chain(office::imports::routes())
        .chain(office::tokens::routes())
        .chain(super::tasks::routes())
        .collect()
}

fn patients_side() -> Vec<Route> {
    use patient::*;
    vec![
        page("/my/{patient}", home::home),
        form("/my/{patient}/requests/{request}", requests::request),
        form("/my/{patient}/approvals/{approval}", approvals::approval),
        form("/my/{patient}/notices", notices::patients_side),
        page("/my/{patient}/team", teams::all),
        page("/my/{patient}/cases/{case}", teams::one),
        page("/my/{patient}/cases/{case}/opinions", reports::patients_opinions),
        page("/my/{patient}/cases/{case}/report", reports::patients_report),
        page("/my/{patient}/cases/{case}/report.json", reports::download),
        form("/my/{patient}/proxies/{person}/remove", teams::remove_proxy),
        page("/my/{patient}/record", record::list),
        page("/my/{patient}/record/{entry}", record::entry),
        page("/my/{patient}/grid", sight::grid),
        page("/my/{patient}/people/{viewer}", sight::viewer),
        page("/my/{patient}/history", history::timeline),
        page("/my/{patient}/history.csv", history::download),
        form("/my/{patient}/history/{event}", history::query),
        form("/my/{patient}/choices", choices::all),
        form("/my/{patient}/rules/hide", rules::hide),
        form("/my/{patient}/rules/stop", rules::stop),
        form("/my/{patient}/rules/allow", rules::allow),
        form("/my/{patient}/check", check::check),
        page("/my/{patient}/receipts", receipts::all),
        page("/my/{patient}/receipts/{receipt}", receipts::one),
    ]
}

fn clinical() -> Vec<Route> {
    use staff::*;
    vec![
        page("/today", today::today),
        form("/notices", notices::staff),
        page("/patients", patients::mine),
        page("/patients/{patient}", patients::record),
        form("/patients/{patient}/write", entries::write_in_record),
        form("/patients/{patient}/open-case", cases::open),
        form("/entries/{entry}", entries::entry),
        button("/entries/{entry}/private", entries::make_private),
        page("/cases/{case}", cases::case),
        form("/cases/{case}/write", entries::write_in_case),
        form("/cases/{case}/share", cases::share),
        button("/cases/{case}/unshare", cases::unshare),
        form("/cases/{case}/close", cases::close),
        form("/cases/{case}/add", team::add),
        form("/cases/{case}/delegate", team::delegate),
        form("/cases/{case}/members/{staff}", team::change_role),
        form("/cases/{case}/members/{staff}/remove", team::remove),
        form("/cases/{case}/opinions", reports::staff_opinions),
        form("/cases/{case}/report", reports::staff_report),
    ]
}

fn emergency_care() -> Vec<Route> {
    use emergency::*;
    vec![
        form("/emergencies", board::board),
        page("/emergencies/{episode}", episode::episode),
        button("/emergencies/{episode}/treat", episode::treat),
        form("/emergencies/{episode}/invite", episode::invite),
        form("/emergencies/{episode}/leave", episode::leave),
        form("/emergencies/{episode}/discharge", episode::discharge),
        form("/emergencies/{episode}/note", notes::note),
        form("/emergencies/{episode}/entries/{entry}", notes::entry),
        form("/emergencies/{episode}/extend", shifts::extend),
        page("/my/{patient}/emergencies", patient::emergencies::all),
        page("/my/{patient}/emergencies/{episode}", patient::emergencies::one),
        page("/admin/acute", teams::all),
        form("/admin/acute/teams/new", teams::create).sensitive(),
        form("/admin/acute/teams/{team}", teams::team).sensitive(),
        form("/admin/acute/teams/{team}/change", teams::rename).sensitive(),
        form("/admin/acute/teams/{team}/members/{staff}/remove", teams::remove).sensitive(),
        page("/admin/acute/shifts", shifts::all),
        form("/admin/acute/shifts/new", shifts::add),
        form("/admin/acute/shifts/{shift}/withdraw", shifts::withdraw),
        page("/admin/acute/unidentified", unidentified::all),
        page("/admin/acute/unidentified/{temporary}", unidentified::identify),
        form("/admin/acute/unidentified/{temporary}/attach/{patient}", unidentified::attach),
        form("/admin/acute/settings", limits::limits).sensitive(),
        page("/admin/emergencies", review::queue),
        form("/admin/emergencies/{review}", review::item),
    ]
}

fn office() -> Vec<Route> {
    use office::*;
    vec![
        page("/register", patients::directory),
        form("/register/new", patients::register),
        page("/register/{patient}", patients::file),
        form("/register/{patient}/change", patients::change).sensitive(),
        form("/register/{patient}/proxies/new", proxies::add).sensitive(),
        form("/register/{patient}/proxies/{person}/remove", proxies::remove),
        page("/register/{patient}/requests", answers::questions),
        form("/register/{patient}/requests/{request}", answers::take),
        page("/register/{patient}/confirmations/{receipt}", answers::confirmation),
        form("/register/{patient}/close", standing::close_account).sensitive(),
        button("/register/{patient}/reopen", standing::reopen_account).sensitive(),
        button("/people/{person}/invite", invitations::by_mail),
        button("/people/{person}/letter", invitations::by_letter).sensitive(),
        button("/people/{person}/sign-out", sign_ins::end).sensitive(),
        form("/people/{person}/reset-two-step", sign_ins::reset).sensitive(),
        page("/admin/staff", staff::directory),
        form("/admin/staff/new", staff::register).sensitive(),
        page("/admin/staff/{staff}", staff::file),
        form("/admin/staff/{staff}/change", staff::change).sensitive(),
        form("/admin/staff/{staff}/deactivate", standing::deactivate).sensitive(),
        button("/admin/staff/{staff}/reactivate", standing::reactivate).sensitive(),
    ]
}

fn governance() -> Vec<Route> {
    use office::*;
    vec![
        page("/admin/review", review::queue),
        form("/admin/review/{concern}", review::concern),
        form("/admin/flags/{flag}", review::flag),
        form("/admin/approvals/{approval}", review::approval),
        form("/admin/staff/{staff}/trust", trust::trust),
        form("/admin/settings", settings::settings).sensitive(),
        form("/admin/settings/risk", settings::risk).sensitive(),
        form("/admin/roles", roles::all).sensitive(),
        form("/admin/roles/new", roles::add).sensitive(),
        form("/admin/roles/apart", roles::separate).sensitive(),
        form("/admin/roles/staff/{role}", roles::limit_holders).sensitive(),
        form("/admin/roles/team/{role}", roles::limit_on_team).sensitive(),
        form("/admin/policy", policy::drafts::desk),
        form("/admin/policy/drafts/{draft}", policy::drafts::draft),
        form("/admin/policy/drafts/{draft}/rule", policy::rule::add),
        form("/admin/policy/drafts/{draft}/cedar", policy::drafts::cedar),
        form("/admin/policy/drafts/{draft}/discard", policy::drafts::discard),
        form("/admin/policy/drafts/{draft}/activate", policy::activate::activate).sensitive(),
        page("/admin/policy/versions", policy::versions::all),
        form("/admin/policy/versions/{version}", policy::versions::one).sensitive(),
        form("/admin/policy/scenarios", policy::scenarios::all),
        form("/admin/policy/scenarios/{scenario}/remove", policy::scenarios::remove),
        page("/admin/why", why::whom),
        form("/admin/why/{patient}", why::why),
    ]
}
