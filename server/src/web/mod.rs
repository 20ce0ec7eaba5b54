//! The portal's pages. A handler parses the request, calls a feature, and fills in a view model.

mod accounts;
mod assets;
mod demo;
mod emergency;
mod kit;
mod live;
mod notices;
mod office;
mod patient;
mod reports;
pub mod routes;
mod staff;
mod tasks;
mod words;

use std::{convert::Infallible, sync::Arc};

use axum::{Router, middleware};
use ipnet::IpNet;
use tower_http::{catch_panic::CatchPanicLayer, csrf::CsrfLayer};
use tower_sessions::{SessionManagerLayer, cookie::SameSite};

pub use self::kit::islands::{IslandFile, Islands};
pub(crate) use self::kit::{client::of as client_of, too_slow};
use self::{
    kit::{Failure, guard, headers},
    routes::Audience,
};
use crate::{access::Hospital, accounts::sessions, api, demo::Demo, live::Watchers};

#[derive(Debug)]
pub struct Config {
    /// The portal's address as its users know it, with no slash at the end.
    pub public_url: String,
    /// Whose `X-Forwarded-For` is believed.
    pub trusted_proxies: Vec<IpNet>,
    /// The demo's conveniences. Without this they have no routes.
    pub demo: Option<Demo>,
}

#[derive(Debug, Clone)]
pub struct Portal {
    hospital: Hospital,
    config: Arc<Config>,
    watchers: Watchers,
}

impl Config {
    fn session_cookie(&self) -> &'static str {
        if self.is_https() { "__Host-carecircle" } else { "carecircle" }
    }

    fn is_https(&self) -> bool {
        self.public_url.starts_with("https://")
    }
}

pub fn router(hospital: Hospital, config: Config) -> Router {
    let https = config.is_https();
    let sessions = SessionManagerLayer::new(sessions::Store(hospital.clone()))
        .with_name(config.session_cookie())
        .with_secure(https)
        // Lax, so that a link in a mail opens signed in. Forms are guarded by the CSRF layer.
        .with_same_site(SameSite::Lax);
    let table = routes::table(config.demo.is_some());
    let watchers = Watchers::new(hospital.clone());
    let portal = Portal { hospital, config: Arc::new(config), watchers };

    let guarded =
        |door: guard::Door| middleware::from_fn_with_state((portal.clone(), door), guard::guard);
    let (mut pages, mut bare) = (Router::new(), Router::new());
    for route in table {
        let door = guard::Door {
            open: route.audience == Audience::Anyone,
            has_page: route.get,
            unattended: route.unattended,
        };
        match route.audience {
            Audience::Machines => bare = bare.route(route.path, route.handler),
            _ => {
                let handler = route
                    .handler
                    .layer::<_, Infallible>(middleware::from_fn_with_state(
                        (route.sensitivity, door),
                        kit::assurance::demand,
                    ))
                    .layer::<_, Infallible>(CsrfLayer::new())
                    .layer::<_, Infallible>(guarded(door));
                pages = pages.route(route.path, handler);
            }
        }
    }
    let nowhere = axum::routing::any(async || Failure::not_found());
    pages
        .fallback(nowhere.layer(guarded(guard::Door {
            open: true,
            has_page: false,
            unattended: false,
        })))
        .layer(middleware::from_fn(kit::pace::recognise))
        .layer(sessions)
        .layer(middleware::from_fn(kit::islands::leave_cookie_alone))
        .layer(middleware::from_fn_with_state(
            portal.hospital.clone(),
            kit::replay::on_double_click,
        ))
        .layer(middleware::from_fn_with_state(portal.config.clone(), kit::pace::keep))
        .merge(bare)
        .layer(CatchPanicLayer::new())
        .layer(middleware::map_response(Failure::last_resort))
        .merge(api::router(portal.hospital.clone(), portal.config.clone()))
        .layer(middleware::map_response_with_state(https, headers::protect))
        .with_state(portal)
}
